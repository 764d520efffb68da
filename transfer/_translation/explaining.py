"""How a translation came about, or why there is none."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from delphin.mrs import MRS

import tfs
from tfs.chart import Generator, Parse, Realisation
from tfs.chart.internal import no_parse
from tfs.mrs.elements import spell_relation
from tfs_base.text import filled, printable
from transfer._reading import ACCOUNT_WIDTH, brief_account
from transfer._translation.search import Failure, Found, Search

_EXPLAINED = 3  # failures. For each of those the generator runs again
_LISTED = 10
_INDENT = "  "


class Refuser(NamedTuple):
    """What it takes to ask the target grammar again."""

    generator: Generator
    empty_words: int | None

    def explain(self, mrs: MRS) -> str:
        return self.generator.generate(mrs, empty_words=self.empty_words).explain()


def story(found: Found, failures: Sequence[Failure], refuser: Refuser, *, ascii_only: bool = False) -> str:
    """Each stage of a translation, and then the `failures` that came just before it."""
    place, parse, reading, mrs = found.candidate
    sections = {
        f"parse {place.parse}": _tree(parse, ascii_only),
        "source MRS": _mrs_lines(parse.mrs),
        f"transfer, reading {place.reading}": brief_account(reading),
        "target MRS": _mrs_lines(mrs),
        "realisation": _tree(found.realisation, ascii_only),
    }
    lines = [line for heading, body in sections.items() for line in _section(heading, body)]
    return _text(lines + failure_lines("refused before it", failures, refuser))


def why_none(search: Search, refuser: Refuser) -> str:
    """The stage at which the best candidate failed, with its explanation, and then the other candidates."""
    best = search.best_failure()
    if best is None and search.cut_short:
        return str(search.cut_short)
    if best is None:
        return _text(_section("parsing failed", search.parses.explain().split("\n")))
    others = [failure for failure in search.failures if failure is not best]
    lines = _section(f"{_blamed_stage(best)} failed for {best.place}", _details(best, refuser))
    lines += failure_lines("other candidates", others, refuser, explained=0)
    return _text(lines + ([str(search.cut_short)] if search.cut_short else []))


def summary(search: Search) -> str:
    """The one line for a sentence without a translation."""
    best = search.best_failure()
    return f"no translation: {no_parse(search.parses) if best is None else _reason(best)}"


def failure_lines(
    heading: str, failures: Sequence[Failure], refuser: Refuser, explained: int = _EXPLAINED
) -> list[str]:
    lines = []
    for failure in failures[:explained]:
        lines += _section(str(failure.place), _details(failure, refuser))
    for failure in failures[explained:_LISTED]:
        lines += f"{failure.place}: {_reason(failure)}".split("\n")
    if len(failures) > _LISTED:
        lines.append(f"and {len(failures) - _LISTED:,} more")
    return _section(heading, lines) if lines else []


def _blamed_stage(failure: Failure) -> str:
    return "transfer" if failure.untranslated else failure.stage


def _reason(failure: Failure) -> str:
    return f"untranslated: {', '.join(failure.untranslated)}" if failure.untranslated else failure.reason


def _details(failure: Failure, refuser: Refuser) -> list[str]:
    lines = [_reason(failure)] if failure.untranslated else []
    if failure.refused is None:
        return lines + failure.reason.split("\n")
    try:
        lines += refuser.explain(failure.refused).split("\n")
    except tfs.LimitError:  # an explanation is a wider search than the one that failed
        lines.append(failure.reason)
    return lines + _section("target MRS", _mrs_lines(failure.refused))


def _tree(result: Parse | Realisation, ascii_only: bool) -> list[str]:
    return tfs.render(result, "tree", ascii_only=ascii_only, brief=True).split("\n")


def _mrs_lines(mrs: MRS) -> list[str]:
    """Its relations, spelt as in the account of the rules; its top, index and constraints; and its properties."""
    relations = [spell_relation(ep.predicate, ep.label, ep.args) for ep in mrs.rels]
    hook = [f"{name} {variable}" for name, variable in (("top", mrs.top), ("index", mrs.index)) if variable]
    constraints = [" ".join(constraint) for constraint in (*mrs.hcons, *mrs.icons)]
    properties = []
    for variable, values in mrs.variables.items():
        if values:
            spelt = ", ".join(f"{name}: {value}" for name, value in values.items())
            properties.append(f"{variable} [{spelt}]")
    return [line for part in (relations, hook + constraints + properties) for line in filled(part, ACCOUNT_WIDTH)]


def _section(heading: str, lines: list[str]) -> list[str]:
    return [f"{heading}:", *(_INDENT + line for line in lines)]


def _text(lines: list[str]) -> str:
    return "\n".join(map(printable, lines))
