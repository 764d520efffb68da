"""Tables whose rows fill a template.

    :- table('nouns.tsv').
    ${en}_rel < noun_rel.
    $en := [${de}_rel] <=> [${en}_rel].
    :- end.

Each row makes each statement once, as text, which is then parsed like any other. So a template may hold whatever a file
may, and nothing after the reader knows of tables.

    sheet          a table's text to a header and rows, however a spreadsheet saved it
    placeholders   what `$en` and `${en}_rel` become, so that a cell is never more than a string, a name or a term
    template       a template's statements, with its own syntax errors found once
    filling        the statements that a table's rows make of them
    named          a template with a name, and the statements that use it as its rows
    reader         a file to its parts: what is written out, and what each row makes

`tfs_base.rows` makes messages point at the rows.
"""

from cuf_parser._tables.reader import TableReader

__all__ = ["TableReader"]
