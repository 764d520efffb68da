"""From an edit to its diagnostics, through the language server."""

from __future__ import annotations

import asyncio
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from harness import ROOT, RUNS, Row, duration, in_fresh_process
from lsprotocol import types
from pygls.lsp.client import LanguageClient
from registry import benchmark

FOLDER = ROOT / "cuf_parser" / "grammars" / "verbmobil"


class Edit(NamedTuple):
    work: str
    file: str
    old: str
    new: str
    message: str  # that must come back


EDITS = [
    Edit("a transfer rule", "nouns.cuf", "[wand_rel]", "[wand_rel & INST: X]", "the variable X is used only once"),
    Edit("the same, with a misspelt type", "nouns.cuf", "[wand_rel]", "[wnad_rel]", "unknown type wnad_rel"),
    Edit("a phrase rule", "syntax/german_clauses.cuf", " DTRS: ", " CONT: Once & DTRS: ", "Once is used only once"),
]


class Editor(LanguageClient):
    def __init__(self) -> None:
        super().__init__("benchmark", "1")
        self.published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()
        self.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: self.published.put_nowait(params))
        self.versions: Counter[str] = Counter()

    async def put(self, uri: str, text: str) -> str:
        """Open or change a text, and wait for its diagnostics."""
        self.versions[uri] += 1
        if self.versions[uri] == 1:
            self.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "cuf", 1, text)))
        else:
            document = types.VersionedTextDocumentIdentifier(version=self.versions[uri], uri=uri)
            whole = types.TextDocumentContentChangeWholeDocument(text)
            self.text_document_did_change(types.DidChangeTextDocumentParams(document, [whole]))
        while (params := await asyncio.wait_for(self.published.get(), 120)).uri != uri:
            pass
        return "\n".join(each.message for each in params.diagnostics)

    def server_cpu(self) -> float:
        """The seconds of CPU time that the server has taken so far, in all its threads."""
        fields = Path(f"/proc/{self._server.pid}/stat").read_text().rpartition(")")[2].split()
        user, system = fields[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


async def costs(cache: str) -> list[float]:
    """For each edit, the server's median time until its diagnostics have arrived."""
    editor = Editor()
    await editor.start_io(sys.executable, "-m", "tfs_cli", "lsp", env={**os.environ, "TFS_CACHE_DIR": cache})
    await editor.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    texts = {edit.file: (FOLDER / edit.file).read_text(encoding="utf-8") for edit in EDITS}
    for file, text in texts.items():
        await editor.put((FOLDER / file).as_uri(), text)
    medians = []
    for edit in EDITS:
        uri, text = (FOLDER / edit.file).as_uri(), texts[edit.file]
        seconds = []
        for _ in range(RUNS):
            start = editor.server_cpu()
            messages = await editor.put(uri, text.replace(edit.old, edit.new, 1))
            seconds.append(editor.server_cpu() - start)
            assert edit.message in messages, messages
            await editor.put(uri, text)
        medians.append(median(seconds))
    await editor.shutdown_async(None)
    editor.exit(None)
    await editor.stop()
    return medians


@benchmark(needs_data=False)
def edit() -> Iterator[Row]:
    cold = median(in_fresh_process("import cuf_parser", "cuf_parser.load('verbmobil')").seconds for _ in range(3))
    with tempfile.TemporaryDirectory() as cache:
        medians = asyncio.run(costs(cache))
    for each, seconds in zip(EDITS, medians, strict=True):
        yield Row(
            work=f"`tfs lsp` on `verbmobil`, from an edit to its diagnostics: {each.work}",
            ours=duration(seconds),
            peer=f"cold load {duration(cold)}",
            ratio=seconds / cold,
            must=0.1,
            aim=0.05,
        )
