"""The grammars that come with the toolkit. They lie in `grammars/`, and go by a plain name such as `verbmobil`."""

from __future__ import annotations

import os

from tfs_base.files import BUNDLED, Files, StrPath, file_name

_FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "grammars")

MRS_VOCABULARY = f"{BUNDLED}mrs.cuf"  # the types and features that every transfer grammar needs
SIGN_VOCABULARY = f"{BUNDLED}grammar.cuf"  # and those of a grammar with words

# What `use` reads, where that is only a part. Grammars build on the papers' transfer rules with types and features of
# their own, such as `tense` or `NUM`, and those must not meet the names that the syntax declares.
_USED_PARTS = {"verbmobil": f"{BUNDLED}verbmobil/papers.cuf"}


def bundled_names() -> list[str]:
    return sorted(name.removesuffix(".cuf") for name in os.listdir(_FOLDER) if name.endswith(".cuf"))


def bundled(name: str) -> str | None:
    """The file name of a bundled grammar."""
    return f"{BUNDLED}{name}.cuf" if name in bundled_names() else None


def used(name: str) -> str | None:
    """The file name that `:- use(name).` stands for."""
    return _USED_PARTS.get(name) or bundled(name)


def is_bundled(path: str) -> bool:
    """Whether a path on disk leads to a file that comes with the toolkit."""
    return os.path.realpath(path).startswith(os.path.realpath(_FOLDER) + os.sep)


def grammar_file(path: StrPath) -> str:
    """The file that a path or a bundled name stands for. A file of that name wins."""
    name = file_name(path)
    if os.path.isfile(name):
        return name
    return bundled(name) or name


class GrammarFiles(Files):
    """Files among which may be bundled ones."""

    def on_disk(self, name: str) -> str:
        if name.startswith(BUNDLED):
            return os.path.join(_FOLDER, name.removeprefix(BUNDLED))
        return name

    def names_in(self, folder: str) -> list[str]:
        """What a missing file may have been meant for. A name without a folder may be a misspelt bundled one."""
        names = super().names_in(folder)
        return names if folder else names + bundled_names()
