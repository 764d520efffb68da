"""`tfs why`."""

from __future__ import annotations

from tfs.mrs.codecs import Item
from tfs_cli._batch.answers import answer_each
from tfs_cli._output import say, tell
from tfs_cli._session import Session
from tfs_cli._status import BAD
from transfer import Transfer
from transfer.internal import Absence, engine_of, request_for


def explain_why(
    session: Session,
    transfer: Transfer,
    name: str,
    file: str | None,
    notation: str | None,
    *,
    strategy: str,
    context: list[str],
) -> int:
    """Say for each input why a rule did or didn't fire or, if the name is no rule's, what became of a relation."""
    engine = engine_of(transfer)
    request = request_for(strategy=strategy, context=context)
    items = session.items(file, notation, engine.notation)
    if found := engine.find_rules(name):

        def has_fired(number: int, item: Item) -> bool:
            fired, story = engine.why(found[0].name, engine.checked(item), request)
            _say_story(number, item, story)
            return fired

        return answer_each(items, has_fired)

    having: list[int] = []  # the items with such a relation. A corpus's others are only counted
    lacking: list[int] = []
    predicates: set[str] = set()

    def is_translated(number: int, item: Item) -> bool:
        account = engine.why_untranslated(name, engine.checked(item), request)
        if isinstance(account, Absence):
            lacking.append(number)
            predicates.update(account.predicates)
            return True
        having.append(number)
        _say_story(number, item, account.story)
        return account.fired

    status = answer_each(items, is_translated)
    if not having and (lacking or status != BAD):
        raise engine.neither_rule_nor_relation(name, predicates)
    if lacking:
        tell(f"{len(lacking)} of {len(lacking) + len(having)} items {'has' if len(lacking) == 1 else 'have'} no {name}")
    return status


def _say_story(number: int, item: Item, story: str) -> None:
    say(story if number == 1 and item.id is None else f"\nitem {number}: {story}")
