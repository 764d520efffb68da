"""Reading a term from the command line, and reporting that nothing satisfies it."""

from __future__ import annotations

import tfs
from tfs.internal import core_of
from tfs_base.errors import citation
from tfs_cli._display import Display
from tfs_cli._output import say, tell, write_json
from tfs_cli._session import Session


def structure_of(session: Session, grammar_name: str, term: str) -> tfs.FeatureStructure:
    """A TDL instance that stands alone needs no `@`."""
    grammar = session.sound_part(grammar_name)
    name = term.strip()
    if grammar.notation == "tdl" and name not in grammar.types and name in grammar:
        return grammar.instance(name)
    return core_of(grammar).term(*session.bound(grammar_name, term))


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
