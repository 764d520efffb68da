"""Open a text in the language server of the `tfs` that is named, and print its diagnostics."""

import asyncio
import sys
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient


async def main(program: str) -> None:
    client = LanguageClient("installs", "1")
    published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))
    await client.start_io(program, "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    text = ":- use(mrs).\nhead = noun | verb.\nsubject := nuon.\n"
    document = types.TextDocumentItem(Path("new.cuf").absolute().as_uri(), "cuf", 1, text)
    client.text_document_did_open(types.DidOpenTextDocumentParams(document))
    for diagnostic in (await published.get()).diagnostics:
        print(diagnostic.message)
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()


asyncio.run(asyncio.wait_for(main(sys.argv[1]), 120))
