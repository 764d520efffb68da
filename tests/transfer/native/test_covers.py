"""Readings and their order, against a brute-force reading of the manual's definitions."""

import itertools
import random
from collections import Counter
from typing import NamedTuple

import pytest

import transfer
from transfer._native.search import backtracking

SORTS = {"any": {"a", "b", "c"}, "ab": {"a", "b"}, "bc": {"b", "c"}, "a": {"a"}, "b": {"b"}, "c": {"c"}}
PREDICATES = ["p", "q", "r"]
VARIABLES = ["x1", "x2"]
HANDLE_ROLES = ["HANDEL", "H2", "H3"]  # a rule's target keeps the handles of its source, and so shows what it took
HEADER = """:- use(mrs).
any = a | b | c.  ab = a ; b.  bc = b ; c.  any < entity_s.
relation :: INST: any.
"""
SEEDS = range(10)


class Relation(NamedTuple):
    predicate: str
    variable: str


class Condition(NamedTuple):
    keyword: str  # "if" or "unless"
    predicate: str
    variable: str


class Rank(NamedTuple):
    relations: int
    conditions: int


class Rule(NamedTuple):
    number: int
    source: list[Relation]
    sorts: dict[str, str]  # of its variables
    condition: Condition | None
    has_extra_target: bool

    def text(self):
        source, handles = [], []
        for n, (predicate, variable) in enumerate(self.source):
            source.append(f"{predicate} & HANDEL: H{n} & INST: ({variable} & {self.sorts[variable]})")
            handles.append(f"{HANDLE_ROLES[n]}: H{n}")
        target = [" & ".join([f"t{self.number}", *handles])]
        if self.has_extra_target:
            target.append("pad & HANDEL: H0")
        condition = ""
        if self.condition:
            condition = f"{self.condition.keyword} [{self.condition.predicate} & INST: {self.condition.variable}]"
        return f"r{self.number} := [{', '.join(source)}] {condition} -> [{', '.join(target)}]."

    @property
    def rank(self):
        return Rank(relations=len(self.source), conditions=1 if self.condition else 0)


class Case(NamedTuple):
    rules: list[Rule]
    relations: list[Relation]
    sorts: dict[str, str]  # of the input's variables


class Match(NamedTuple):
    rule: Rule
    taken: tuple[int, ...]  # positions in the input
    needs: dict[str, set]  # input variables, and the maximal sorts that they may have
    assumes: bool


class Outcome(NamedTuple):
    """What is compared of a reading."""

    targets: list[tuple[str, ...]]  # for each match, its rule's target predicate and the labels that it took
    complete: bool


def random_rule(rng, number):
    size = rng.choice([1, 1, 1, 2, 2, 3])
    source = [Relation(rng.choice(PREDICATES), rng.choice("XXY")) for _ in range(size)]
    sorts = {relation.variable: rng.choice(["any"] * 5 + list(SORTS)) for relation in source}
    condition = None
    if rng.random() < 0.25:
        condition = Condition(rng.choice(["if", "unless"]), rng.choice(PREDICATES), source[0].variable)
    return Rule(number, source, sorts, condition, has_extra_target=rng.random() < 0.2)


def random_cases(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        rules = [random_rule(rng, number) for number in range(rng.randint(3, 7))]
        relations = [Relation(rng.choice(PREDICATES), rng.choice(VARIABLES)) for _ in range(rng.randint(1, 5))]
        sorts = {variable: rng.choice(["any", "any", *SORTS]) for variable in VARIABLES}
        yield Case(rules, relations, sorts)


def label(position):
    return f"h{10 + position}"


def bindings(patterns, relations):
    """What the patterns' variables stand for when the patterns match the relations in order, or else None."""
    bound = {}
    for pattern, relation in zip(patterns, relations, strict=True):
        if pattern.predicate != relation.predicate:
            return None
        if bound.setdefault(pattern.variable, relation.variable) != relation.variable:
            return None
    return bound


def subsumes(general, specific):
    for order in itertools.permutations(specific.source):
        bound = bindings(general.source, order)
        if bound and all(SORTS[specific.sorts[image]] <= SORTS[general.sorts[own]] for own, image in bound.items()):
            return True
    return False


def is_wider(a, b):
    return a.rank == b.rank and subsumes(a, b) and not subsumes(b, a)


def rule_order(rules, strategy):
    """Shorter targets first, then as written; under `specific`, a rule goes before those that are wider."""
    ordered = []
    for rule in sorted(rules, key=lambda rule: rule.has_extra_target):
        wider = [position for position, other in enumerate(ordered) if is_wider(other, rule)]
        if wider and strategy == "specific":
            ordered.insert(min(wider), rule)
        else:
            ordered.append(rule)
    return ordered


def condition_holds(condition, bound, other_relations):
    if condition is None:
        return True
    present = Relation(condition.predicate, bound[condition.variable]) in other_relations
    return present if condition.keyword == "if" else not present


def all_matches(case):
    for rule in case.rules:
        for taken in itertools.permutations(range(len(case.relations)), len(rule.source)):
            bound = bindings(rule.source, [case.relations[position] for position in taken])
            if bound is None:
                continue
            given = {name: SORTS[case.sorts[name]] for name in bound.values()}
            needs = dict(given)
            for variable, name in bound.items():
                needs[name] = needs[name] & SORTS[rule.sorts[variable]]
            others = [relation for position, relation in enumerate(case.relations) if position not in taken]
            if all(needs.values()) and condition_holds(rule.condition, bound, others):
                yield Match(rule, taken, needs, assumes=needs != given)


def preferred_first(case, strategy):
    order = rule_order(case.rules, strategy)

    def preference(match):
        rank = match.rule.rank
        return -rank.relations, -rank.conditions, match.assumes, order.index(match.rule), match.taken

    return sorted(all_matches(case), key=preference)


def compatible(matches):
    """No relation is taken twice, and each variable has a sort that suits every match."""
    taken = [position for match in matches for position in match.taken]
    if len(set(taken)) != len(taken):
        return False
    for variable in VARIABLES:
        needs = [match.needs[variable] for match in matches if variable in match.needs]
        if not SORTS["any"].intersection(*needs):
            return False
    return True


def compatible_sets(matches, chosen=()):
    """Every compatible set of matches, those with the earlier matches first."""
    yield chosen
    for position, match in enumerate(matches):
        if compatible([*chosen, match]):
            yield from compatible_sets(matches[position + 1 :], (*chosen, match))


def is_blocked(cover, matches):
    """Whether a match that assumes nothing outranks what the cover does with each of the relations that it takes."""
    rank_at = {position: match.rule.rank for match in cover for position in match.taken}
    for match in matches:
        if not match.assumes and all(rank_at.get(position, Rank(0, 0)) < match.rule.rank for position in match.taken):
            return True
    return False


def outcome_of(cover, *, complete):
    return Outcome(sorted((f"t{match.rule.number}", *map(label, match.taken)) for match in cover), complete)


def expected_readings(case, strategy, passthrough):
    matches = preferred_first(case, strategy)
    maximal = [cover for cover in compatible_sets(matches) if not any(compatible([*cover, more]) for more in matches)]

    def left_over(cover):
        return len(case.relations) - sum(len(match.taken) for match in cover)

    complete = [cover for cover in maximal if passthrough or left_over(cover) == 0]
    if not complete:
        return [outcome_of(min(maximal, key=left_over), complete=False)]
    if strategy == "specific":
        complete = [cover for cover in complete if not is_blocked(cover, matches)] or complete
    return [outcome_of(cover, complete=True) for cover in complete]


def grammar_text(rules, passthrough):
    targets = ["pad", *(f"t{rule.number}" for rule in rules)]
    lines = [
        HEADER,
        f"{' | '.join(PREDICATES + targets)} < relation.",
        f"({' ; '.join(targets)}) :: H2: handel, H3: handel.",
    ]
    if passthrough:
        lines.append(":- passthrough.")
    return "\n".join(lines + [rule.text() for rule in rules])


def got_readings(case, strategy, passthrough, shuffle_with=None):
    written = [
        f"[ {predicate} LBL: {label(position)} INST: {variable} [ x SORT: {case.sorts[variable]} ] ]"
        for position, (predicate, variable) in enumerate(case.relations)
    ]
    if shuffle_with:
        shuffle_with.shuffle(written)
    rules = transfer.loads(grammar_text(case.rules, passthrough))
    outcomes = []
    for reading in rules.readings(f"[ RELS: < {' '.join(written)} > ]", strategy=strategy):
        targets = [
            (ep.predicate, ep.label, *ep.args.values()) for ep in reading.mrs.rels if ep.predicate.startswith("t")
        ]
        outcomes.append(Outcome(sorted(targets), reading.complete))
    return outcomes


@pytest.mark.parametrize("passthrough", [False, True])
@pytest.mark.parametrize("strategy", ["specific", "all"])
@pytest.mark.parametrize("seed", SEEDS)
def test_readings_and_their_order_equal_brute_force(seed, strategy, passthrough):
    for case in random_cases(seed, 12):
        assert got_readings(case, strategy, passthrough) == expected_readings(case, strategy, passthrough), case


@pytest.mark.parametrize("dead_ends", [0, 2])
@pytest.mark.parametrize("passthrough", [False, True])
@pytest.mark.parametrize("strategy", ["specific", "all"])
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_exhaustive_search_goes_on_wherever_backtracking_gives_up(
    seed, strategy, passthrough, dead_ends, monkeypatch
):
    monkeypatch.setattr(backtracking, "_MOST_DEAD_ENDS", dead_ends)
    for case in random_cases(seed, 12):
        assert got_readings(case, strategy, passthrough) == expected_readings(case, strategy, passthrough), case


def test_the_random_cases_reach_every_part_of_the_definition():
    seen = Counter()
    for seed in SEEDS:
        for case in random_cases(seed, 12):
            every = expected_readings(case, "all", passthrough=True)
            matches = list(all_matches(case))
            seen["several readings"] += len(every) > 1
            seen["blocking"] += len(expected_readings(case, "specific", passthrough=True)) < len(every)
            seen["an assumption"] += any(match.assumes for match in matches)
            seen["a condition that holds"] += any(match.rule.condition for match in matches)
            complete = expected_readings(case, "all", passthrough=False)[0].complete
            seen["complete"] += complete
            seen["incomplete"] += not complete
    assert min(seen.values()) >= 5, seen


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_the_input_does_not_change_the_set_of_readings(seed):
    rng = random.Random(seed)
    for case in random_cases(seed, 8):
        shuffled = got_readings(case, "specific", passthrough=True, shuffle_with=rng)
        assert sorted(shuffled) == sorted(expected_readings(case, "specific", passthrough=True)), case
