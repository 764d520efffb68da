"""What an editor asks about grammars, without any protocol.

workspace    the open files, and the grammar that each belongs to
roots        finding the grammar that includes a file
drafts       unsaved texts as a grammar's files, and places in texts that have changed since
grammar      one grammar's last check, and its last good one
rechecking   a CUF grammar's diagnostics, from checking only what has changed
navigation   definitions, references and outlines
describing   what a name stands for
completion   the names that could finish one
fixes        hints as edits
"""
