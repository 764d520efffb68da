"""`tfs lsp`: the Language Server Protocol, spoken with pygls. The answers are those of `transfer.internal.editing`.

documents   the open files, and the editor's positions to ours and back
checking    checks in the background, and their diagnostics
server      the requests
"""
