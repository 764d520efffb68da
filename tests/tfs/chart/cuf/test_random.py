"""The chart against brute force, which tries every tree as one term for the solver of sorts."""

import random
from functools import cache
from itertools import combinations, islice, pairwise, product
from math import comb

import pytest

import cuf_parser
import tfs
from tests.tfs.chart.cuf.samples import HEADER, parser
from tfs.chart import Parser
from tfs.chart._forest import Forest
from tfs.chart._parses import forest_of
from tfs.chart._processor import ready_grammar_of
from tfs.chart._ready import Optimisations, ReadyGrammar

MOST_TREES = 80  # brute force is slow, so a sentence with more is shortened
CATEGORIES = ["s", "t", "u"]
SORTS = "member([X | _]) := X.  member([_ | Xs]) := member(Xs).\n"


class RandomGrammar:
    """A unary rule leads only to an earlier category, so a sentence has finitely many trees."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.has_goals = seed % 3 != 0
        self.has_inequalities = seed % 2 == 0
        self.words = {f"w{number}": (token, self._word()) for number, token in enumerate("aabbc")}
        self.rules = {f"r{number}": self._rule(arity) for number, arity in enumerate([1, 2, 2, 2, 3])}

    def _value(self, variables):
        value = self.random.choice(["x", "y", "(x ; y)", "(x ; y)", "_", "A: _", *variables * 4])
        return f"~{value}" if value in variables and self.has_inequalities and self.random.random() < 0.3 else value

    def _values(self, variables):
        return f"A: {self._value(variables)} & B: {self._value(variables)}"

    def _word(self):
        members = ", ".join(self.random.choices("xy", k=self.random.randrange(3)))
        return f"CAT: {self.random.choice(CATEGORIES)} & {self._values(['P'])} & L: [{members}]"

    def _rule(self, arity):
        choose = self.random.choice
        categories = ["s", "u"] if arity == 1 else [choose(CATEGORIES)]
        categories += [choose(["_", "~s", "~t", "~u"]) for _ in range(arity + 1 - len(categories))]
        lists = [f"L{number}" for number in range(arity)]
        own_list = choose(lists)
        extra = ""
        if self.has_goals:
            own_list = choose([own_list, f"append({lists[0]}, {lists[-1]})"])
            extra = choose(["", "", f" & A: member({choose(lists)})"])
        daughters = [
            f"CAT: {category} & {self._values(['P', 'Q', 'R'])} & L: {name}"
            for category, name in zip(categories[1:], lists, strict=True)
        ]
        mother = f"CAT: {categories[0]} & {self._values(['P', 'Q', 'R'])} & L: {own_list}{extra}"
        return arity, f"{mother} & DTRS: [{', '.join(daughters)}]"

    def text(self):
        """Each statement is there twice: for the chart, and as a sort."""
        lines = [HEADER, SORTS, "root any := CAT: ~u."]
        for name, (token, term) in self.words.items():
            lines += [f'word {name} := ORTH: "{token}" & {term}.', f"{name} := {term}."]
        for name, (_arity, term) in self.rules.items():
            lines += [f"rule {name} := {term}.", f"{name}(Daughters) := {term} & DTRS: Daughters."]
        return "\n".join(lines)


def loadable(seed):
    """A statement that nothing satisfies is an error, so such a grammar gives way to another."""
    while True:
        model = RandomGrammar(seed)
        try:
            return model, cuf_parser.loads(model.text())
        except tfs.GrammarError as error:
            assert all("nothing satisfies" in each.message for each in error.diagnostics)
            seed += 6000


def brute_force(model, grammar, tokens):
    """Each tree's shape, with the values that its top may have."""

    def solvable(candidates):
        return [(term, tree) for term, tree in candidates if next(grammar.solve(term), None) is not None]

    def applied(arity, rows):
        for name, (own_arity, _term) in model.rules.items():
            for row in rows if own_arity == arity else ():
                terms, trees = zip(*row, strict=True)
                yield f"{name}([{', '.join(terms)}])", f"{name}({' '.join(trees)})"

    @cache
    def trees(start, end):
        found = [(name, name) for name, (token, _term) in model.words.items() if [token] == tokens[start:end]]
        for arity in (2, 3):
            for cuts in combinations(range(start + 1, end), arity - 1):
                rows = list(product(*[trees(*span) for span in pairwise([start, *cuts, end])]))
                found += solvable(applied(arity, rows))
        return found + solvable(applied(1, [(each,) for each in found]))

    whole = trees(0, len(tokens))
    return {(tree, values(sign)) for term, tree in whole for sign in grammar.solve(f"CAT: ~u & {term}")}


def shape(tree):
    return f"{tree.source.name}({' '.join(map(shape, tree.daughters))})" if tree.daughters else tree.source.name


def values(sign):
    return sign["A"].type, sign["B"].type, tfs.render(sign["L"], "cuf")


@pytest.mark.parametrize("seed", range(36))
def test_readings_are_those_of_brute_force(seed):
    model, grammar = loadable(seed)
    chart_grammar = ready_grammar_of(Parser(grammar)).grammar
    settings = [Optimisations(), *[Optimisations(**{name: False}) for name in Optimisations._fields]]
    readies = [ReadyGrammar(chart_grammar, each) for each in settings]
    for length in (2, 3):
        tokens = model.random.choices("abc", k=length)
        while len(list(islice(Forest(readies[0], " ".join(tokens), "text").readings(), MOST_TREES))) == MOST_TREES:
            tokens.pop()
        expected = brute_force(model, grammar, tokens)
        best, *others = [Forest(ready, " ".join(tokens), "text") for ready in readies]
        trees = [reading.tree for reading in best.readings()]
        assert {(shape(tree), values(chart_grammar.structure(tree))) for tree in trees} == expected
        assert best.count() == len(trees)
        assert model.has_goals or len(trees) == len(expected)
        for forest in others:
            assert sorted(shape(reading.tree) for reading in forest.readings()) == sorted(map(shape, trees))


def test_the_random_grammars_have_readings_and_late_rules():
    with_readings = late = early = 0
    for seed in range(36):
        _model, grammar = loadable(seed)
        chart = Parser(grammar)
        with_readings += len(list(islice(chart.parse("a b c"), 2))) > 1
        late += any(rule.is_late for rule in ready_grammar_of(chart).grammar.rules)
        early += not all(rule.is_late for rule in ready_grammar_of(chart).grammar.rules)
    assert min(with_readings, late, early) >= 12


@pytest.mark.parametrize("lists", ["", " & L: append(M, N)"], ids=["early", "late"])
def test_catalan_ambiguity_with_relations_is_packed(lists):
    chart = parser(
        HEADER
        + f"""root any := sign.
        word a := ORTH: "a" & L: [] & CONT: (INDEX: X & LISZT: [p_rel & ARG0: X]).
        rule pair := HEAD_DTR: H & CONT: (C & INDEX: X & LISZT: [q_rel & ARG0: X & ARG1: Y]){lists}
                     & DTRS: [H & CONT: C & L: M, CONT: INDEX: Y & L: N].
        sign :: HEAD_DTR: sign."""
    )
    parses = chart.parse("a " * 30)
    assert parses.count() == comb(58, 29) // 30
    assert len(next(parses).mrs.rels) == 30 + 29
    assert forest_of(parses).budget.edges < 4 * comb(31, 3)  # a few for each way to cut a span in two
