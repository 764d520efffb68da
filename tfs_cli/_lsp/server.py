"""The requests and notifications that the server takes."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence

from lsprotocol import types
from pygls.lsp.server import LanguageServer

import tfs
from tfs_cli._lsp.checking import Checker, converted
from tfs_cli._lsp.documents import Documents, path_of
from tfs_cli._session import Session
from tfs_cli._status import NO, YES
from transfer.internal.editing import Cursor, Workspace, completions, description, fixes, outline

_SYMBOL_KINDS = {
    "type": types.SymbolKind.Class,
    "feature": types.SymbolKind.Field,
    "sort": types.SymbolKind.Function,
    "template": types.SymbolKind.Constructor,
    "word": types.SymbolKind.Constant,
    "instance": types.SymbolKind.Constant,
}
_COMPLETION_KINDS = {
    "type": types.CompletionItemKind.Class,
    "feature": types.CompletionItemKind.Field,
    "sort": types.CompletionItemKind.Function,
    "variable": types.CompletionItemKind.Variable,
    "keyword": types.CompletionItemKind.Keyword,
    "file": types.CompletionItemKind.File,
}

AtPosition = types.DefinitionParams | types.ReferenceParams | types.HoverParams | types.CompletionParams


class Server(LanguageServer):
    grammars: Workspace
    checker: Checker
    was_shut_down = False

    async def cursor(self, params: AtPosition) -> Cursor | None:
        """In the texts as they were when the request came."""
        path = path_of(params.text_document.uri)
        documents = self.checker.documents
        grammar = await self.checker.grammar_of(path)
        if grammar is None or path not in documents.drafts:
            return None
        return Cursor(grammar, documents.drafts, path, documents.spot(path, params.position))


# Whole texts are asked for: pygls would count a form feed or U+2028 as a line end in applying a change.
server = Server("tfs", tfs.__version__, text_document_sync_kind=types.TextDocumentSyncKind.Full)


def serve(session: Session, grammars: Sequence[str]) -> int:
    """Speak on standard input and output. Whatever else is written to the latter goes to standard error."""
    server.grammars = Workspace(grammars, limits=session.limits, encoding=session.encoding)
    protocol = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # A reader of its own, since Python can't exit while a thread is waiting in `sys.stdin`
    server.start_io(os.fdopen(os.dup(sys.stdin.fileno()), "rb"), protocol)
    return YES if server.was_shut_down else NO


@server.feature(types.INITIALIZE)
def initialize(ls: Server, params: types.InitializeParams) -> None:
    uris = [folder.uri for folder in params.workspace_folders or ()] or filter(None, [params.root_uri])
    ls.grammars.folders = list(map(path_of, uris))
    encoding = types.PositionEncodingKind(ls.workspace.position_encoding or "utf-16")
    ls.checker = Checker(ls, ls.grammars, Documents(encoding=encoding.value))


@server.feature(types.SHUTDOWN)
def shutdown(ls: Server, _params: None) -> None:
    ls.was_shut_down = True


# Texts


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(ls: Server, params: types.DidOpenTextDocumentParams) -> None:
    document = params.text_document
    ls.checker.update(ls.checker.documents.with_text(document.uri, document.version, document.text))


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(ls: Server, params: types.DidChangeTextDocumentParams) -> None:
    document = params.text_document
    for change in params.content_changes[-1:]:
        ls.checker.update(ls.checker.documents.with_text(document.uri, document.version, change.text))


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def did_save(ls: Server, _params: types.DidSaveTextDocumentParams) -> None:
    ls.checker.update(ls.checker.documents.anew(), saved=True)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(ls: Server, params: types.DidCloseTextDocumentParams) -> None:
    ls.checker.update(ls.checker.documents.without(params.text_document.uri))


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def did_change_files(ls: Server, _params: types.DidChangeWatchedFilesParams) -> None:
    ls.checker.update(ls.checker.documents.anew(), saved=True)


# Questions


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
async def definition(ls: Server, params: types.DefinitionParams) -> list[types.Location]:
    cursor = await ls.cursor(params)
    return list(map(ls.checker.documents.location, cursor.definitions())) if cursor else []


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
async def references(ls: Server, params: types.ReferenceParams) -> list[types.Location]:
    cursor = await ls.cursor(params)
    spans = cursor.references(with_definitions=params.context.include_declaration) if cursor else []
    return list(map(ls.checker.documents.location, spans))


@server.feature(types.TEXT_DOCUMENT_HOVER)
async def hover(ls: Server, params: types.HoverParams) -> types.Hover | None:
    cursor = await ls.cursor(params)
    text = description(cursor) if cursor else ""
    if not text:
        return None
    documents = ls.client_capabilities.text_document
    formats = documents and documents.hover and documents.hover.content_format
    if types.MarkupKind.Markdown not in (formats or ()):
        return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, text))
    fence = "`" + max(re.findall("``+", text), key=len, default="``")
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}"))


@server.feature(types.TEXT_DOCUMENT_COMPLETION)
async def completion(ls: Server, params: types.CompletionParams) -> types.CompletionList | None:
    cursor = await ls.cursor(params)
    if cursor is None:
        return None
    replaced, candidates, is_complete = completions(cursor)
    range_ = ls.checker.documents.range(replaced)
    items = [
        types.CompletionItem(
            text,
            kind=_COMPLETION_KINDS[kind],
            detail=kind,
            sort_text=f"{rank:04}",
            filter_text=text.lstrip("'"),
            text_edit=types.TextEdit(range_, text),
        )
        for rank, (text, kind) in enumerate(candidates)
    ]
    return types.CompletionList(is_incomplete=not is_complete, items=items)


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def symbols(ls: Server, params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
    path = path_of(params.text_document.uri)
    grammar = await ls.checker.grammar_of(path)
    documents = ls.checker.documents
    return [
        types.DocumentSymbol(
            name=name,
            kind=_SYMBOL_KINDS.get(kind, types.SymbolKind.Method),
            range=documents.range(whole),
            selection_range=documents.range(span),
            detail=kind,
        )
        for name, kind, span, whole in (outline(grammar, documents.drafts, path) if grammar else ())
    ]


@server.feature(
    types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix])
)
async def quick_fixes(ls: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    """For the diagnostics on the lines that were asked about."""
    path = path_of(params.text_document.uri)
    if await ls.checker.grammar_of(path) is None:
        return []
    documents = ls.checker.documents
    actions = []
    for diagnostic, grammar in ls.checker.workspace.diagnostics().get(path, ()):
        if params.range.start.line <= diagnostic.line - 1 <= params.range.end.line:
            for title, span, text in fixes(diagnostic, grammar, documents.drafts, path):
                edit = types.TextEdit(documents.range(span), text.replace("\n", documents.line_end(span.path)))
                action = types.CodeAction(
                    title,
                    kind=types.CodeActionKind.QuickFix,
                    diagnostics=[converted(diagnostic, grammar, path, documents)],
                    edit=types.WorkspaceEdit(changes={documents.uri(span.path): [edit]}),
                )
                actions.append(action)
    return actions
