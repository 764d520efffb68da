"""From an edit to its diagnostics, through the language server.

Each kind of edit is made in the middle of every rule file of `verbmobil`, and the slowest file counts. As everywhere,
the time is the CPU's: here all that the server takes, reading and writing its messages included. It waits for nothing.
"""

from __future__ import annotations

import asyncio
import os
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from harness import ROOT, Row, duration, in_fresh_process
from lsprotocol import types
from pygls.lsp.client import LanguageClient
from registry import benchmark

FOLDER = ROOT / "cuf_parser" / "grammars" / "verbmobil"
RUNS = 3

# Up to the start of a phrase rule's term, or of a transfer rule's first relation
RULE = re.compile(r"^(?:rule \w+\s*:=|(?:\w+ )?\w+\s*:=\s*\[(?=[^%\n]*(?:<=>|->|<-)))", re.MULTILINE)


class Edit(NamedTuple):
    work: str
    made: Callable[[str, str], str]  # of the text before and after the place
    message: str  # that must come back
    must: float | None = 0.1


EDITS = [
    Edit("a rule that gets a warning", lambda start, rest: f"{start} Once & {rest}", "Once is used only once"),
    Edit("a rule with a misspelt type", lambda start, rest: f"{start} wnad_rel & {rest}", "unknown type wnad_rel"),
    Edit("a half-typed rule", lambda start, rest: f"{start} ({rest}", "expected"),
    Edit("a new line that moves the file's types", lambda start, rest: f"\n{start} Once & {rest}", "Once is", None),
]


class Editor(LanguageClient):
    def __init__(self) -> None:
        super().__init__("benchmark", "1")
        self.published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()
        self.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: self.published.put_nowait(params))
        self.versions: Counter[str] = Counter()

    async def put(self, file: Path, text: str) -> str:
        """Open or change a text, and wait for its diagnostics."""
        uri = file.as_uri()
        self.versions[uri] += 1
        version = self.versions[uri]
        if version == 1:
            self.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "cuf", 1, text)))
        else:
            document = types.VersionedTextDocumentIdentifier(version=version, uri=uri)
            whole = types.TextDocumentContentChangeWholeDocument(text)
            self.text_document_did_change(types.DidChangeTextDocumentParams(document, [whole]))
        while True:
            params = await asyncio.wait_for(self.published.get(), 120)
            if (params.uri, params.version) == (uri, version):
                return "\n".join(each.message for each in params.diagnostics)

    def server_cpu(self) -> float:
        """The seconds of CPU time that the server has taken so far, in all its threads."""
        fields = Path(f"/proc/{self._server.pid}/stat").read_text().rpartition(")")[2].split()
        user, system = fields[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    async def cost(self, file: Path, text: str, edit: Edit) -> float:
        """The median time for an edit. It is undone each time, so each time it is new."""
        rules = list(RULE.finditer(text))
        place = rules[len(rules) // 2].end()
        seconds = []
        for _ in range(RUNS):
            assert await self.put(file, text) == ""
            start = self.server_cpu()
            messages = await self.put(file, edit.made(text[:place], text[place:]))
            seconds.append(self.server_cpu() - start)
            assert edit.message in messages, (file, messages)
        await self.put(file, text)
        return median(seconds)


async def costs(cache: str) -> list[list[float]]:
    """For each edit, its time in each file."""
    texts = {file: file.read_text(encoding="utf-8") for file in sorted(FOLDER.rglob("*.cuf"))}
    texts = {file: text for file, text in texts.items() if RULE.search(text)}
    editor = Editor()
    await editor.start_io(sys.executable, "-m", "tfs_cli", "lsp", env={**os.environ, "TFS_CACHE_DIR": cache})
    try:
        await editor.initialize_async(types.InitializeParams(types.ClientCapabilities()))
        return [[await editor.cost(file, text, edit) for file, text in texts.items()] for edit in EDITS]
    finally:
        await editor.shutdown_async(None)
        editor.exit(None)
        await editor.stop()


@benchmark(needs_data=False)
def edit() -> Iterator[Row]:
    cold = median(in_fresh_process("import cuf_parser", "cuf_parser.load('verbmobil')").seconds for _ in range(RUNS))
    with tempfile.TemporaryDirectory() as cache:
        by_edit = asyncio.run(costs(cache))
    for each, seconds in zip(EDITS, by_edit, strict=True):
        yield Row(
            work=f"`tfs lsp`, from an edit to its diagnostics, in the slowest of {len(seconds)} files: {each.work}",
            ours=f"{duration(max(seconds))} (median file {duration(median(seconds))})",
            peer=f"cold load of `verbmobil` {duration(cold)}",
            ratio=max(seconds) / cold,
            must=each.must,
        )
