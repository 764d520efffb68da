"""`tfs unify`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

import tfs
from tfs.internal import core_of
from tfs_cli._actions.solve import show_each
from tfs_cli._actions.terms import report_clashes, structure_of, with_instance_marked
from tfs_cli._display import Display
from tfs_cli._output import tell
from tfs_cli._phrases import has_references
from tfs_cli._session import Session
from tfs_cli._soundness import require_sound_structure
from tfs_cli._status import NO, YES

_MOST_SHOWN = 20


def unify_terms(session: Session, grammar_name: str, terms: Sequence[str], path: str, display: Display) -> int:
    """Terms must have one solution each, unless some word or rule is named, as that may well have alternatives."""
    grammar = session.sound_part(grammar_name)
    try:
        if any(has_references(grammar, term) for term in terms):
            results = list(islice(_unifications(session, grammar_name, terms), _MOST_SHOWN + 1))
        else:
            result, *others = [structure_of(session, grammar_name, term) for term in terms]
            for other in others:
                result &= other
            results = [result]
    except tfs.UnificationError as error:
        report_clashes(error, "no unifier", display)
        return NO
    for result in results:
        require_sound_structure(grammar, result)
    if len(results) == 1:
        display.show(results[0][path])
        display.close()
    else:
        show_each(results[:_MOST_SHOWN], path, display)
    if len(results) > _MOST_SHOWN:
        tell(f"stopped after {_MOST_SHOWN} solutions; tfs solve gives more")
    return YES


def _unifications(session: Session, grammar_name: str, terms: Sequence[str]) -> Iterator[tfs.FeatureStructure]:
    grammar = session.sound_part(grammar_name)
    bound = [session.bound(grammar_name, with_instance_marked(grammar, term)) for term in terms]
    phrases = {number: phrase for term in bound for number, phrase in term.given.items()}
    return core_of(grammar).unifications([term.text for term in bound], phrases)
