"""`tfs unify`."""

from __future__ import annotations

from collections.abc import Sequence

import tfs
from tfs.internal import core_of
from tfs_cli._actions.terms import report_clashes, structure_of
from tfs_cli._display import Display
from tfs_cli._session import Session
from tfs_cli._soundness import require_sound_structure
from tfs_cli._status import NO, YES


def unify_terms(session: Session, grammar_name: str, terms: Sequence[str], display: Display) -> int:
    grammar = session.sound_part(grammar_name)
    try:
        result, *others = [structure_of(session, grammar_name, term) for term in terms]
        for other in others:
            result &= other
        for term in terms:
            if others and "@" in term:  # a rule's goals may have been waiting for what another term says
                result = core_of(grammar).term_with(*session.bound(grammar_name, term), result)
    except tfs.UnificationError as error:
        report_clashes(error, "no unifier", display)
        return NO
    require_sound_structure(grammar, result)
    display.show(result)
    display.close()
    return YES
