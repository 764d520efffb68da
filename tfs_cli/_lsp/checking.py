"""Checks run in a thread, one at a time. Edits that arrive meanwhile are all taken in by the next one."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from threading import Thread

from lsprotocol import types
from pygls.lsp.server import LanguageServer

import tfs
from tfs_base.collector import Sweeper
from tfs_cli._lsp.documents import Documents
from tfs_cli._output import as_error
from transfer.internal.editing import OpenGrammar, Workspace, marked_span

_PATIENCE = 0.5  # seconds that a request waits for a check, before it makes do with the one before
_PAUSE = 1.0  # seconds without an edit, after which a provisional check is followed by a thorough one
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


class Checker:
    def __init__(self, server: LanguageServer, workspace: Workspace, documents: Documents) -> None:
        self.workspace = workspace
        self.documents = documents
        self._server = server
        self._was_saved = False
        self._edited = asyncio.Event()
        self._caught_up = asyncio.Event()
        self._published: dict[str, list[types.Diagnostic]] = {}  # by URI
        self._checked_versions: dict[str, int] = {}
        self._sweeper = Sweeper()
        self._task = asyncio.create_task(self._keep_checking())

    def update(self, documents: Documents, *, saved: bool = False) -> None:
        self.documents = documents
        self._was_saved |= saved
        self._caught_up.clear()
        self._edited.set()

    async def grammar_of(self, path: str) -> OpenGrammar | None:
        """That of an open file. A request waits for its first check, however long that takes."""
        while path in self.documents.drafts:
            await _wait(self._caught_up, _PATIENCE)
            if self._caught_up.is_set() or self.workspace.grammar_of(path):
                return self.workspace.grammar_of(path)
        return None

    async def _keep_checking(self) -> None:
        while True:
            await self._edited.wait()
            self._edited.clear()
            await self._check(hasty=True)
            if not self._edited.is_set():
                self._caught_up.set()
            if self.workspace.is_provisional and not await _wait(self._edited, _PAUSE):
                await self._check(hasty=False)

    async def _check(self, *, hasty: bool) -> None:
        documents = self.documents
        saved, self._was_saved = self._was_saved, False
        try:
            await _in_thread(partial(self.workspace.update, documents.drafts, hasty=hasty, after_saving=saved))
            self._publish(documents)
        except Exception as error:
            message = f"tfs: {as_error(error)}"
            self._server.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))
        self._sweeper.sweep()

    def _publish(self, documents: Documents) -> None:
        """For the files that were edited, and for any other whose diagnostics are not what they were."""
        current = {
            documents.uri(path): [converted(each, grammar, path, documents) for each, grammar in found]
            for path, found in self.workspace.diagnostics().items()
        }
        edited = {uri for uri, _version in documents.versions.items() - self._checked_versions.items()}
        for uri in sorted({*current, *self._published, *edited}, key=lambda uri: (uri in edited, uri)):
            diagnostics = current.get(uri, [])
            if uri in edited or diagnostics != self._published.get(uri, []):
                params = types.PublishDiagnosticsParams(uri, diagnostics, documents.versions.get(uri))
                self._server.text_document_publish_diagnostics(params)
        self._published = current
        self._checked_versions = documents.versions


def converted(diagnostic: tfs.Diagnostic, grammar: OpenGrammar, path: str, documents: Documents) -> types.Diagnostic:
    """A note with a place is related information. Any other, and the hint, are further lines of the message."""
    lines = [diagnostic.message]
    related = []
    for note in diagnostic.notes:
        if note.line:
            span = marked_span(note, grammar.latest.files.identity(note.file))
            text = note.message or note.excerpt.strip()
            related.append(types.DiagnosticRelatedInformation(documents.location(span), text))
        else:
            lines.append(note.message)
    if diagnostic.hint:
        lines.append(f"hint: {diagnostic.hint}")
    return types.Diagnostic(
        documents.range(marked_span(diagnostic, path)),
        "\n".join(lines),
        severity=_SEVERITIES[diagnostic.severity],
        source="tfs",
        related_information=related or None,
    )


async def _wait(event: asyncio.Event, seconds: float) -> bool:
    with suppress(TimeoutError):
        await asyncio.wait_for(event.wait(), seconds)
    return event.is_set()


def _in_thread(work: Callable[[], None]) -> asyncio.Future[None]:
    """Unlike an executor's thread, this one doesn't keep the process alive once the editor has said to exit."""
    future: Future[None] = Future()

    def run() -> None:
        if future.set_running_or_notify_cancel():
            try:
                work()
                future.set_result(None)
            except Exception as error:
                future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return asyncio.wrap_future(future)
