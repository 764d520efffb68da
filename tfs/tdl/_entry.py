"""The ways in to a grammar: a top file, an ACE configuration, an LKB script, or a folder that has one of them."""

from __future__ import annotations

import os
import re

from tfs.tdl._config import Config, includes_a_config, is_config
from tfs_base.errors import Diagnostic, GrammarError, Source
from tfs_base.files import Files

_USUAL_PLACES = ("ace/config.tdl", "lkb/script", "config.tdl", "script")
_OTHER_PLACES = ("ace/*config*.tdl", "lkb/*script*", "*config*.tdl", "*-pet.tdl")
_SUBFOLDERS = ("*", "*/*")  # of a checkout that holds several grammars
_LISP_START = r"(?s)(?:[\s\ufeff]|;[^\n]*|#\|.*?\|#)*+(?:\(|#[-+])"


def entry_file(name: str, files: Files) -> str:
    """The file that a user named or, for a folder, the one in it that loads the grammar."""
    if files.exists(name) or not os.path.isdir(files.on_disk(name)):
        return name
    candidates = entries_in(name) or _in_subfolders(name)
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        message = f"this folder has several grammars: {', '.join(candidates)}"
        raise GrammarError(Diagnostic(message, name, hint="name one of them"))
    message = f"this folder has no grammar at {', '.join(_USUAL_PLACES + _OTHER_PLACES)}"
    raise GrammarError(Diagnostic(message, name, hint="name the grammar's own file"))


def _matches(folder: str, pattern: str) -> list[str]:
    from glob import glob

    return [os.path.join(folder, os.path.normpath(path)) for path in sorted(glob(pattern, root_dir=folder))]


def entries_in(folder: str) -> list[str]:
    """The files at the first of the places that has any."""
    for place in _USUAL_PLACES + _OTHER_PLACES:
        if found := [path for path in _matches(folder, place) if os.path.isfile(path) and not path.endswith("~")]:
            return found
    return []


def _in_subfolders(folder: str) -> list[str]:
    """The file of each grammar one or two folders down. Only the two commonest places count there."""
    found = []
    for pattern in _SUBFOLDERS:
        for subfolder in _matches(folder, pattern):
            paths = [os.path.join(subfolder, os.path.normpath(place)) for place in _USUAL_PLACES[:2]]
            found += [path for path in paths if os.path.isfile(path)][:1]
    return found


def read_settings(name: str, files: Files) -> Config | None:
    """What a configuration or a script says, or None if the file is a top file."""
    source = files.read(name)
    if _is_script(source):
        from tfs.tdl._script import read_script  # other grammars don't wait for it

        return read_script(files, source)
    if not is_config(source) and not includes_a_config(files, source):
        return None
    config = Config()
    config.read(files, source)
    return config


def _is_script(source: Source) -> bool:
    if source.name.lower().endswith((".tdl", ".mtr")):
        return False
    return bool(re.match(_LISP_START, source.text))
