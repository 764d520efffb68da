"""Reading a term from the command line, and reporting that nothing satisfies it."""

from __future__ import annotations

import tfs
from tfs.internal import core_of
from tfs_base.errors import citation
from tfs_cli._display import Display
from tfs_cli._output import say, tell, write_json
from tfs_cli._session import Session


def structure_of(session: Session, grammar_name: str, term: str) -> tfs.FeatureStructure:
    grammar = session.sound_part(grammar_name)
    if _is_lone_instance(grammar, term):
        return grammar.instance(term.strip())
    return core_of(grammar).term(*session.bound(grammar_name, term))


def with_instance_marked(grammar: tfs.Grammar, term: str) -> str:
    return f"@{term.strip()}" if _is_lone_instance(grammar, term) else term


def _is_lone_instance(grammar: tfs.Grammar, term: str) -> bool:
    """On a command line, a TDL instance that stands alone needs no `@`."""
    name = term.strip()
    return grammar.notation == "tdl" and name not in grammar.types and name in grammar


def report_clashes(error: tfs.UnificationError, heading: str, display: Display) -> None:
    """Clashes are a result in the formats that can hold them, and otherwise a message."""
    if display.format == "json":
        write_json({"clashes": [_clash_data(clash) for clash in error.clashes]})
    elif display.format == "html":
        display.emit(error._repr_html_())
        display.close()
    elif display.format == "avm":
        say(heading, str(error))
    else:
        tell(f"{heading}\n{error}")


def _clash_data(clash: tfs.Clash) -> dict[str, object]:
    return {
        "path": clash.path,
        "left": clash.left,
        "right": clash.right,
        "message": clash.summary,
        "reasons": [citation(reason) for reason in clash.reasons],
    }
