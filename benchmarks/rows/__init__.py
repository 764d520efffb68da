"""The benchmarks, by subject, in the table's order. Importing a module registers its own."""

SUBJECTS = (
    "unifying",
    "charts",
    "small_grammar",
    "starting",
    "native",
    "logon",
    "translation",
    "editing",
    "scaling",
)
