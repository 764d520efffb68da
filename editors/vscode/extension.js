// Starts `tfs lsp` for CUF and TDL files. All else is the server's work.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async (context) => {
  const settings = vscode.workspace.getConfiguration("tfs");
  const server = { command: settings.get("command"), args: ["lsp", ...settings.get("grammars")] };
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.{cuf,vit,tdl,mtr,smi,tsv,csv}");
  context.subscriptions.push(watcher);
  client = new LanguageClient("tfs", "tfs-toolkit", server, {
    documentSelector: [
      { scheme: "file", language: "cuf" },
      { scheme: "file", language: "tdl" },
    ],
    synchronize: { fileEvents: watcher },
  });
  await client.start();
};

exports.deactivate = () => client?.stop();
