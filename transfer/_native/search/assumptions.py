"""What a match takes for granted: whatever its unification added to the input."""

from __future__ import annotations

from collections.abc import Container, Iterator

from tfs.internal import arcs_at
from tfs.internal.drawing import as_term
from tfs.mrs.cuf.nodes import VariableReader
from tfs.mrs.cuf.semantics import Relation, Variable
from transfer._native.model.directed import DirectedRule, Pattern
from transfer._native.model.match import Narrowing, RuleMatch, is_accommodated
from transfer._native.search.input import StageInput
from transfer._native.search.replay import goals_hold, settle
from transfer._records import Assumption, value_at


def complete(loaded: StageInput, match: RuleMatch, base: int, mark: int) -> bool:
    """Finish a match whose rule, at `base`, has been unified with its items since `mark`.

    False if it fails after all. Otherwise it now has its assumptions and narrowings.
    """
    rule = match.rule
    if rule.goals and not goals_hold(loaded.space, rule, base):
        return False
    if not settle(loaded, [base], mark):
        return False
    source = rule.source
    assumptions: list[Assumption] = []
    for place in source.relation_places:
        pattern, item = source.patterns[place], match.items[place]
        if is_accommodated(item):
            assumptions.append(_accommodation(loaded, rule, pattern, base))
        elif rule.undirected.statement.fixed_arity and not _has_same_arity(rule, pattern, loaded.relations[item]):
            return False
        elif pattern.demands or loaded.narrows:
            assumptions += _about_relation(loaded, rule, pattern, item, base)
    changed = loaded.changed_since(mark)
    if changed:
        assumptions += _narrow_variables(loaded, match, changed, base)
    if source.couples_variables:
        match.narrowings = _coupled_variables(loaded, match, changed)
    match.assumptions = tuple(assumptions)
    return True


def term_at(loaded: StageInput, node: int) -> str:
    """What the workspace says of a node, as a term on one line."""
    return as_term(value_at(loaded.space, node), one_line=True)


def _has_same_arity(rule: DirectedRule, pattern: Pattern, relation: Relation) -> bool:
    arguments = len(arcs_at(rule.graph, pattern.node)) - 1  # one arc is the label
    return arguments == len(relation.args)


def _accommodation(loaded: StageInput, rule: DirectedRule, pattern: Pattern, base: int) -> Assumption:
    """That a relation holds which the input lacks. It is about the last of its variables."""
    word = loaded.vocabulary.word(pattern.type)
    names = map(loaded.variable_name, loaded.space.arcs(base + pattern.node).values())
    variables = [name for name in names if name]
    subject = variables[-1] if variables else ""
    return Assumption(f"{word}({', '.join(variables)}) holds", rule.name, subject, word)


def _about_relation(
    loaded: StageInput, rule: DirectedRule, pattern: Pattern, item: int, base: int
) -> Iterator[Assumption]:
    """That a relation has a more specific type, or a role that the input left out."""
    space, vocabulary = loaded.space, loaded.vocabulary
    relation = loaded.relations[item]
    if not vocabulary.signature.subsumes(pattern.type, relation.type):
        word = vocabulary.word(vocabulary.as_written(vocabulary.signature.meet(pattern.type, relation.type)))
        yield Assumption(f"{relation} is {word}", rule.name, relation.label, word)
    for feature in pattern.demands:
        if not space.own_arc(loaded.item_nodes[item], feature):
            value = space.arc(base + pattern.node, feature)
            term = f"{vocabulary.role_name(feature)}: {loaded.variable_name(value) or term_at(loaded, value)}"
            yield Assumption(f"{relation} has {term}", rule.name, relation.label, term)


def _narrow_variables(loaded: StageInput, match: RuleMatch, changed: list[str], base: int) -> list[Assumption]:
    """Give a match a narrowing for each variable that now says more, and return an assumption for each."""
    rule = match.rule
    find = loaded.space.find
    omitted = {find(base + node) for node in rule.target.omissible}
    if omitted:  # where two of the rule's variables have become one, one may demand what the other only passes on
        omitted.difference_update([find(base + node) for node in rule.demanded_nodes()])
    reader = VariableReader(loaded, omitted)
    assumptions = []
    for name in changed:
        new = reader.reread(name)
        if new is not loaded.variables[name]:
            # Names that were invented for new values mean nothing to another match, so then no outcome equals this.
            outcome = new.key(), id(match) if reader.found else None
            match.narrowings += (Narrowing(name, outcome),)
            term = _what_is_new(loaded, name, new, reader.found)
            assumptions.append(Assumption(f"{name} is {term}", rule.name, name, term))
    return assumptions


def _coupled_variables(loaded: StageInput, match: RuleMatch, changed: list[str]) -> tuple[Narrowing, ...]:
    """A rule that ties properties together may narrow any of its variables later, each match in its own way."""
    names = list(changed)
    for item in match.taken:
        names += loaded.relations[item].variables()
    return tuple(Narrowing(name, id(match)) for name in dict.fromkeys(names))


def _what_is_new(loaded: StageInput, name: str, new: Variable, invented: Container[str]) -> str:
    """What a variable says now that it didn't before, as a term."""
    signature = loaded.vocabulary.signature
    old = loaded.variables[name]
    conjuncts = []
    for feature, value in new.features.items():
        if value == old.features.get(feature):
            continue
        if isinstance(value, int):
            term = signature.name(value)
        elif value in invented:
            term = term_at(loaded, loaded.space.arc(loaded.node[name], feature))
        else:
            term = value
        if " " in term:
            term = f"({term})"
        conjuncts.append(f"{signature.features[feature]}: {term}")
    if new.type != old.type:
        type_name = signature.name(new.type)
        needs_brackets = " ; " in type_name and conjuncts
        conjuncts.insert(0, f"({type_name})" if needs_brackets else type_name)
    return " & ".join(conjuncts)
