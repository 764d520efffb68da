"""Which grammar a file may be a part of.

Nothing in a file says who includes it. So the grammar files in the folders above it, and in the editor's own folders,
are searched for includes, and those are followed upwards. That is a guess, which loading the grammar confirms.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from tfs.internal.tdl import entries_in
from tfs_base.errors import Error
from tfs_base.graphs import closure
from transfer._editing.drafts import DraftFiles
from transfer._editing.grammar import TDL_SUFFIXES

_CUF_SUFFIXES = (".cuf", ".vit")
_FOLDERS_UP = 4
_MOST_FOLDERS = 2_000  # under one of the editor's

_CUF_INCLUDE = re.compile(r"""%[^\n]*|:-\s*(?:include|table)\s*\(\s*['"‘“]?(?P<file>[^'"’”)\n]+)""")
_TDL_INCLUDE = re.compile(r""";[^\n]*|(?::include|grammar-top\s*:=)\s*"(?P<file>[^"\n]+)""")


def possible_roots(path: str, folders: Sequence[str], files: DraftFiles) -> Iterator[str]:
    """The files that may load one, the likeliest first. The last is the file itself."""
    above = [str(folder) for folder in Path(path).parents[:_FOLDERS_UP]]
    if path.lower().endswith(_CUF_SUFFIXES):
        yield from _outermost(path, _includers(_grammar_files(above, folders, _CUF_SUFFIXES), _CUF_INCLUDE, files))
    else:
        for folder in above:
            yield from map(os.path.realpath, entries_in(folder))
        yield from _outermost(path, _includers(_grammar_files(above, folders, TDL_SUFFIXES), _TDL_INCLUDE, files))
        yield from _outermost(path, _includers(_grammar_files(above, folders, _CUF_SUFFIXES), _CUF_INCLUDE, files))
    yield path


def _grammar_files(above: list[str], folders: Sequence[str], suffixes: tuple[str, ...]) -> list[str]:
    paths = []
    below = [each for top in folders for each in _folders_in(top)]
    for folder in dict.fromkeys(above + below):
        with suppress(OSError):
            paths += [os.path.join(folder, name) for name in sorted(os.listdir(folder))]
    return [path for path in paths if path.lower().endswith(suffixes) and os.path.isfile(path)]


def _folders_in(top: str) -> Iterator[str]:
    for folder, subfolders, _names in islice(os.walk(top), _MOST_FOLDERS):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        yield folder


def _includers(paths: list[str], include: re.Pattern[str], files: DraftFiles) -> dict[str, list[str]]:
    """For each file that some others include, those others."""
    includers: dict[str, list[str]] = {}
    for path in paths:
        with suppress(Error):
            for name in filter(None, include.findall(files.read(path).text)):
                included = os.path.join(os.path.dirname(path), name.strip())
                for spelling in (included, f"{included}.tdl"):
                    includers.setdefault(files.identity(spelling), []).append(files.identity(path))
    return includers


def _outermost(path: str, includers: dict[str, list[str]]) -> list[str]:
    """The files above one that nothing includes, the nearest first. In a circle of includes there are none."""
    reached = closure([path], lambda file: includers.get(file, ()))
    return [each for each in reached[1:] if each not in includers]
