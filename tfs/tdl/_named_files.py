"""The files that a configuration names besides the grammar's own. Loading doesn't need them, but ACE does.

Each must be there to read. That is an error where ACE can't do without the file, and a warning where it goes on. Files
in a notation that we know are parsed too. The VPMs are left to the package that reads them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from tfs.tdl._check import lone_tags, repeated_entries
from tfs.tdl._collect import Collector
from tfs.tdl._config import Config
from tfs.tdl._core import TdlCore
from tfs.tdl._repp import ReppChecker
from tfs_base.errors import Diagnostic, GrammarError, LimitError, Location, Severity
from tfs_base.files import Files

FileChecker = Callable[[Files, str, Location], list[Diagnostic]]


class _Key(NamedTuple):
    """What a setting says of the files that it names."""

    if_missing: Severity
    notation: Literal["tdl", "repp", "semi", "other"] = "other"
    several: bool = False


_KEYS = {
    "semantic-interface-2016": _Key("error", "semi"),
    "preprocessor": _Key("error", "repp"),
    "preprocessor-modules": _Key("error", "repp", several=True),
    "quickcheck-code": _Key("error"),
    "generation-trigger-rules": _Key("warning", "tdl"),
    "generation-fixup-rules": _Key("warning", "tdl"),
    "cleanup-rules": _Key("warning", "tdl"),
    "idiom-rules": _Key("warning", "tdl"),
    "parse-node-labels": _Key("warning", "tdl"),
    "generation-ignore-signs": _Key("warning"),
    "generation-ignore-lexemes": _Key("warning"),
    "generation-ignore-rules": _Key("warning"),
    "irregular-forms": _Key("warning", several=True),
    "maxent-model": _Key("warning"),
    "post-model-path": _Key("warning"),
    "version": _Key("warning"),  # ACE insists on it, but it holds only a label
    **{
        f"{tagger}-{part}-path": _Key("warning" if part == "whitelist" else "error")
        for tagger in ("ubertag", "übertag")
        for part in ("emission", "transition", "generic-map", "whitelist")
    },
}


def check_named_files(core: TdlCore, check_semi: FileChecker) -> Iterator[Diagnostic]:
    """`check_semi` is passed in, since the reader of SEM-Is lies in a package above this one."""
    config = core.config
    if config is None:
        return
    files = core.files.aside()
    checkers: dict[str, FileChecker] = {
        "semi": check_semi,
        "repp": ReppChecker().check,
        "tdl": lambda files, name, cited: list(_check_instances(core, files, name, cited)),
    }
    for key, (if_missing, notation, several) in _KEYS.items():
        named = config.paths(key, files) if several else filter(None, [config.path(key)])
        for name, cited in named:
            if problem := _why_unreadable(name):
                message = f"can't read {name}, which {key} names: {problem}"
                severity = "warning" if core.has_rules else if_missing  # transfer uses none of these files
                yield replace(cited.error(message, hint=files.nearest_file(name)), severity=severity)
            elif notation in checkers:
                yield from _findings(checkers[notation], files, name, cited)
    yield from _missing_quick_check(core, config)


def _why_unreadable(name: str) -> str:
    """A model may be large, and need not be text, so it is only opened."""
    try:
        with open(name, "rb"):
            return ""
    except (OSError, ValueError) as error:
        return str(getattr(error, "strerror", None) or error)


def _findings(check: FileChecker, files: Files, name: str, cited: Location) -> list[Diagnostic]:
    try:
        return check(files, name, cited)
    except GrammarError as error:
        return list(error.diagnostics)
    except LimitError as error:
        return [cited.error(str(error))]


def _check_instances(core: TdlCore, files: Files, name: str, cited: Location) -> Iterator[Diagnostic]:
    """Rules or labels, which are written in the grammar's types. They need not be consistent structures."""
    collector = Collector(files)
    collector.add_instances(name, cited)
    yield from collector.errors
    if collector.errors:
        return
    yield from repeated_entries(collector.passages, collector.instances, both_stay=False)
    yield from lone_tags(collector.passages, [(name, bodies) for name, bodies, _status in collector.instances])
    if core.errors or collector.types:  # then not all of the types and features are known
        return
    for passage, _name_token, steps in collector.bodies():
        yield from core.definitions.undefined_names(collector.passages[passage], steps)


def _missing_quick_check(core: TdlCore, config: Config) -> Iterator[Diagnostic]:
    setting = config.path("quickcheck-instance")
    name = config.get("quickcheck-instance").lower()
    if setting and not config.get("quickcheck-code") and not core.errors and name not in core.instances:
        _path, cited = setting
        yield cited.error(f"there is no instance {name}, which quickcheck-instance names")
