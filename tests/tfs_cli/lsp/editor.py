"""An editor for the tests: pygls's client, with `tfs lsp` in a process of its own.

A place is written as a piece of the file's text with `‸` in it. Ranges come back as the text that they cover, worked
out here from the protocol's rules, so a position that is off by one shows as a wrong word.
"""

import asyncio
import os
import re
import sys
from itertools import count
from typing import NamedTuple

from lsprotocol import types
from pygls.lsp.client import LanguageClient
from pygls.uris import to_fs_path

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
PATIENCE = 120


class Place(NamedTuple):
    file: str
    line: int  # from 1
    text: str


class Editor:
    def __init__(self, *arguments, encoding="utf-16", markdown=False, folder=None):
        self.folder = folder
        self.texts = {}  # of the open files, by their URIs
        self.published = {}
        self.shown = []
        self._versions = count(1)
        self._codec, self._unit = CODECS[encoding]
        self._loop = asyncio.new_event_loop()
        self._arrived = asyncio.Event()
        self._run(self._start(arguments, encoding, markdown))

    def _run(self, work):
        return self._loop.run_until_complete(asyncio.wait_for(work, PATIENCE))

    async def _start(self, arguments, encoding, markdown):
        self.client = LanguageClient("tests", "1")

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def publish(params):
            self.published[params.uri] = params
            self._arrived.set()

        @self.client.feature(types.WINDOW_SHOW_MESSAGE)
        def show(params):
            self.shown.append(params.message)
            self._arrived.set()

        await self.client.start_io(sys.executable, "-m", "tfs_cli", "lsp", *map(str, arguments), env=dict(os.environ))
        hover = types.HoverClientCapabilities(content_format=[types.MarkupKind.Markdown]) if markdown else None
        capabilities = types.ClientCapabilities(
            general=types.GeneralClientCapabilities(position_encodings=[encoding]),
            text_document=types.TextDocumentClientCapabilities(hover=hover),
        )
        root = self.folder and self.folder.as_uri()
        result = await self.client.initialize_async(types.InitializeParams(capabilities, root_uri=root))
        assert result.capabilities.position_encoding == encoding
        self.client.initialized(types.InitializedParams())

    def _ask(self, method, params):
        async def ask():
            return await self.client.protocol.send_request_async(method, params)

        return self._run(ask())

    def quit(self, *, shut_down=True):
        """The server's exit status."""
        if shut_down:
            self._ask(types.SHUTDOWN, None)
        self.client.exit(None)
        process = self.client._server  # noqa: SLF001
        status = self._run(process.wait())
        errors = self._run(process.stderr.read()).decode()
        self._run(self.client.stop())
        self._loop.close()
        assert errors == ""
        return status

    def wait_until(self, condition):
        async def wait():
            while not condition():
                assert self.shown == []
                self._arrived.clear()
                await self._arrived.wait()

        self._run(wait())

    # Files

    def uri(self, file):
        return file if file.startswith("untitled:") else (self.folder / file).as_uri()

    def text(self, file):
        uri = self.uri(file)
        return self.texts[uri] if uri in self.texts else (self.folder / file).read_bytes().decode()

    def write(self, files):
        for file, text in files.items():
            (self.folder / file).parent.mkdir(exist_ok=True)
            (self.folder / file).write_bytes(text.encode())

    def send(self, file, text):
        """Open or change a file, and don't wait."""
        uri, version = self.uri(file), next(self._versions)
        if uri in self.texts:
            document = types.VersionedTextDocumentIdentifier(version=version, uri=uri)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        else:
            item = types.TextDocumentItem(uri, "cuf", version, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.texts[uri] = text
        return version

    def open(self, file, text=None):
        """Open or change a file, and wait for its messages."""
        uri = self.uri(file)
        version = self.send(file, self.text(file) if text is None else text)
        self.wait_until(lambda: uri in self.published and self.published[uri].version == version)
        return self.messages(file)

    def replace(self, file, old, new):
        assert self.text(file).count(old) == 1
        return self.open(file, self.text(file).replace(old, new))

    def save(self, file):
        self.write({file: self.text(file)})
        self.client.text_document_did_save(types.DidSaveTextDocumentParams(self._document(file)))

    def close(self, uri):
        del self.texts[uri]
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(uri)))

    def _document(self, file):
        return types.TextDocumentIdentifier(self.uri(file))

    # Positions

    def position(self, file, marked):
        text, piece = self.text(file), marked.replace("‸", "")
        assert text.count(piece) == 1, piece
        lines = re.split(r"\r\n|\r|\n", text[: text.index(piece) + marked.index("‸")])
        return types.Position(len(lines) - 1, len(lines[-1].encode(self._codec)) // self._unit)

    def _offset(self, text, position):
        start = [0, *(end.end() for end in re.finditer(r"\r\n|\r|\n", text))][position.line]
        return start + len(text[start:].encode(self._codec)[: position.character * self._unit].decode(self._codec))

    def covered(self, file, range_):
        text = self.text(file)
        return text[self._offset(text, range_.start) : self._offset(text, range_.end)]

    def _file(self, uri):
        return (
            uri if uri.startswith("untitled:") else os.path.relpath(to_fs_path(uri), self.folder).replace(os.sep, "/")
        )

    def place(self, location):
        file = self._file(location.uri)
        return Place(file, location.range.start.line + 1, self.covered(file, location.range))

    def edited(self, file, edit):
        text = self.text(file)
        return text[: self._offset(text, edit.range.start)] + edit.new_text + text[self._offset(text, edit.range.end) :]

    # Answers

    def diagnostics(self, file):
        params = self.published.get(self.uri(file))
        return list(params.diagnostics) if params else []

    def messages(self, file):
        """The text that each diagnostic marks, and its first line."""
        return [(self.covered(file, each.range), each.message.split("\n")[0]) for each in self.diagnostics(file)]

    def definitions(self, file, marked):
        params = types.DefinitionParams(self._document(file), self.position(file, marked))
        return [self.place(each) for each in self._ask(types.TEXT_DOCUMENT_DEFINITION, params)]

    def references(self, file, marked, *, with_definitions=True):
        params = types.ReferenceParams(
            context=types.ReferenceContext(with_definitions),
            text_document=self._document(file),
            position=self.position(file, marked),
        )
        return sorted(self.place(each) for each in self._ask(types.TEXT_DOCUMENT_REFERENCES, params))

    def hover(self, file, marked):
        params = types.HoverParams(self._document(file), self.position(file, marked))
        answer = self._ask(types.TEXT_DOCUMENT_HOVER, params)
        return answer and answer.contents.value

    def completion_items(self, file, marked):
        params = types.CompletionParams(self._document(file), self.position(file, marked))
        return sorted(self._ask(types.TEXT_DOCUMENT_COMPLETION, params).items, key=lambda item: item.sort_text)

    def completions(self, file, marked):
        return [item.label for item in self.completion_items(file, marked)]

    def symbols(self, file):
        return self._ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, types.DocumentSymbolParams(self._document(file)))

    def outline(self, file):
        return [(each.detail, each.name) for each in self.symbols(file)]

    def fixes(self, file):
        """Those for a file's first diagnostic, by their titles."""
        first = self.diagnostics(file)[0]
        params = types.CodeActionParams(self._document(file), first.range, types.CodeActionContext([first]))
        return {action.title: action for action in self._ask(types.TEXT_DOCUMENT_CODE_ACTION, params)}

    def apply(self, action):
        ((uri, (edit,)),) = action.edit.changes.items()
        self.open(self._file(uri), self.edited(self._file(uri), edit))
