"""Structures and hierarchies as drawings and text.

`formats.render` is the one door. `layout` decides what to show of a structure or a `figure`, and `terminal`, `html`,
`latex`, `svg` and `terms` each write those `views` down. `diagram` does both for a type hierarchy, and `trees`
for a sentence's tree.

Structures and grammars draw themselves, so this package lies below them and names them only in annotations.
`import tfs` loads `formats`, `layout` and `terms`; the rest is imported when it is used, to keep start-up fast.
"""
