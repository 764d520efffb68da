"""From an edit to its diagnostics, through the language server."""

from __future__ import annotations

import asyncio
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from harness import ROOT, Row, duration, in_fresh_process
from lsprotocol import types
from pygls.lsp.client import LanguageClient
from registry import benchmark

FOLDER = ROOT / "cuf_parser" / "grammars" / "verbmobil"
ROUNDS = 5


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


async def waits() -> list[float]:
    """For each edit, the median time on the clock until its diagnostics have arrived."""
    client = LanguageClient("benchmark", "1")
    published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))

    async def messages(uri: str) -> str:
        while (params := await asyncio.wait_for(published.get(), 120)).uri != uri:
            pass
        return "\n".join(each.message for each in params.diagnostics)

    async def change(uri: str, text: str) -> str:
        document = types.VersionedTextDocumentIdentifier(version=time.monotonic_ns() // 10**6 % 2**31, uri=uri)
        whole = types.TextDocumentContentChangeWholeDocument(text)
        client.text_document_did_change(types.DidChangeTextDocumentParams(document, [whole]))
        return await messages(uri)

    with tempfile.TemporaryDirectory() as cache:
        await client.start_io(sys.executable, "-m", "tfs_cli", "lsp", env={**os.environ, "TFS_CACHE_DIR": cache})
        await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
        medians = []
        for edit in EDITS:
            path: Path = FOLDER / edit.file
            uri, text = path.as_uri(), path.read_text(encoding="utf-8")
            if not any(earlier.file == edit.file for earlier in EDITS[: len(medians)]):
                client.text_document_did_open(
                    types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "cuf", 0, text))
                )
                await messages(uri)
            seconds = []
            for _ in range(ROUNDS):
                start = time.perf_counter()
                found = await change(uri, text.replace(edit.old, edit.new, 1))
                seconds.append(time.perf_counter() - start)
                assert edit.message in found, found
                await change(uri, text)
            medians.append(median(seconds))
        await client.shutdown_async(None)
        client.exit(None)
        await client.stop()
    return medians


@benchmark(needs_data=False)
def edit() -> Iterator[Row]:
    cold = median(in_fresh_process("import cuf_parser", "cuf_parser.load('verbmobil')").seconds for _ in range(3))
    for each, seconds in zip(EDITS, asyncio.run(waits()), strict=True):
        yield Row(
            work=f"`tfs lsp` on `verbmobil`, from an edit to its diagnostics: {each.work}",
            ours=duration(seconds),
            peer=f"cold load {duration(cold)}",
            ratio=seconds / cold,
            must=0.1,
            aim=0.05,
        )
