"""From an MRS to sentences, on the parser's chart.

A grammar reads the input as a `goal.Goal`: it gives each variable a string of its own, so that no two can merge, and
unifies the input's relations into the entries and rules that have such relations. Lexical rules make words of the
entries (`inflection`). The chart combines those over disjoint sets of relations (`forest`), and trees are unpacked from
it, best first. One that has a root, and whose own MRS the input subsumes (`fit`), is a realisation.
"""
