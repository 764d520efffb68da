"""The benchmarks, by subject. Importing a module registers its own."""

SUBJECTS = ("unifying", "charts", "starting", "native", "logon", "translation", "scaling")  # in the table's order
