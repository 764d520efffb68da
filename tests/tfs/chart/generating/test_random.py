"""The generator against brute force, which parses every string up to a length and keeps those whose MRSs fit.

The strings of one length are parsed together, as a lattice that has every form in every place. The inputs are MRSs of
those strings, made vaguer, more exact or wrong. `TFS_SEEDS=1000` tries more grammars.
"""

import os
import random
from collections import Counter
from itertools import islice
from typing import NamedTuple

import pytest
from delphin.codecs import simplemrs
from delphin.mrs import EP, MRS

from tests.tfs.chart.generating.random_grammars import ABSTRACT, PROPERTIES, VALUES, RandomGrammar, in_cuf, in_tdl
from tests.tfs.chart.generating.subsumption import is_compatible, says_all, subsumes
from tfs import LimitError
from tfs.chart import Generator, Parser
from tfs.chart._generating.forest import GenerationForest, Options
from tfs.chart._processor import ready_grammar_of
from tfs.chart._ready import Optimisations, ReadyGrammar
from tfs.chart._realisations import generation_forest_of

SEEDS = range(int(os.environ.get("TFS_SEEDS", "13")))
LONGEST = 5
MOST_READINGS = 150  # of one length. With more, brute force stops at the length before
INPUTS = 8
MOST_EDGES = 120  # of a chart that is made again without each optimisation, and may then be vast
PARENTS = {name: parent for parent, names in ABSTRACT.items() for name in names}


class Parsed(NamedTuple):
    text: str
    mrs: MRS
    names: list  # of its rules and entries


def parsed(parses):
    for parse in parses:
        derivation = parse.derivation
        nodes = [*derivation.internals(), *derivation.preterminals()]
        yield Parsed(" ".join(leaf.form for leaf in derivation.terminals()), parse.mrs, [each.entity for each in nodes])


def all_readings(parser, forms):
    """Those of all the strings up to some length, and that length."""
    readings = []
    for length in range(1, LONGEST + 1):
        places = [(start, form) for start in range(length) for form in forms]
        lattice = " ".join(f'({n}, {at}, {at + 1}, 1, "{form}", 0, "null")' for n, (at, form) in enumerate(places))
        found = list(islice(parser.parse(lattice, notation="yy"), MOST_READINGS + 1))
        if len(found) > MOST_READINGS:
            return readings, length - 1
        readings += parsed(found)
    return readings, LONGEST


def sources(readings, rng):
    """Each is drawn from those with some rule or entry, so that the rare ones get their turn."""
    names = sorted({name for reading in readings for name in reading.names})
    for name in rng.sample(names, min(INPUTS, len(names))):
        yield rng.choice([reading for reading in readings if name in reading.names])


def varied(mrs, rng, *, keeps_qeqs):
    """Where a grammar's qeq equates two Skolem strings, an input must have it too."""

    def sometimes(chance):
        return rng.random() < chance

    relations = []
    for relation in rng.sample(mrs.rels, len(mrs.rels)):
        predicate = relation.predicate.removesuffix("_rel")
        args = {role: name for role, name in relation.args.items() if role in ("ARG0", "CARG") or not sometimes(0.04)}
        if "ARG1" in args and sometimes(0.06):
            args["ARG1"] = rng.choice([name for name in mrs.variables if name[0] == args["ARG1"][0]])
        if "ARG1" in args and "ARG2" in args and sometimes(0.15):
            args["ARG1"], args["ARG2"] = rng.choice([(args["ARG2"], args["ARG1"]), (args["ARG1"], args["ARG1"])])
        relations.append(EP(PARENTS.get(predicate, predicate) if sometimes(0.4) else predicate, relation.label, args))
    top = None if sometimes(0.2) else mrs.top
    index = None if sometimes(0.2) else mrs.index
    hcons = [each for each in mrs.hcons if (top if each.hi == mrs.top else keeps_qeqs or not sometimes(0.1))]
    result = MRS(top, index, relations, hcons)
    for name, properties in result.variables.items():
        properties.update({key: value for key, value in mrs.variables[name].items() if not sometimes(0.5)})
        if name[0] in PROPERTIES and sometimes(0.1):
            key = PROPERTIES[name[0]]
            properties[key] = rng.choice(VALUES[key])
    return result


def fitting(readings, mrs, notation):
    """The readings that are to be generated, and whether a warning is due."""
    if notation is in_tdl and (exact := [r for r in readings if subsumes(mrs, r.mrs, says_all, has_sorts=True)]):
        return exact, False
    compatible = [each for each in readings if subsumes(mrs, each.mrs, is_compatible, has_sorts=notation is in_tdl)]
    return compatible, notation is in_tdl and bool(compatible)


def check(seed, notation, folder, seen):
    rng = random.Random(seed)
    model = RandomGrammar(rng)
    grammar = notation(model, folder)
    parser, generator = Parser(grammar), Generator(grammar)
    assert parser.warnings == generator.warnings == ()
    ready = ready_grammar_of(generator).grammar
    variants = [ReadyGrammar(ready, Optimisations(**{name: False})) for name in Optimisations._fields]
    readings, length = all_readings(parser, model.forms())
    for source in sources(readings, rng):
        mrs = varied(source.mrs, rng, keeps_qeqs=notation is in_tdl and model.qeq_shares_skolem)
        empty_words = rng.choice([0, 1, 1, 2])
        case = (seed, source.text, empty_words, simplemrs.encode(mrs))
        realisations = generator.generate(mrs, empty_words=empty_words)
        texts = [each.text.lower() for each in realisations]

        longer = [each for text in texts if len(text.split()) > length for each in parsed(parser.parse(text))]
        allowed = [r for r in readings + longer if sum(name in model.empty_words for name in r.names) <= empty_words]
        expected, warns = fitting(allowed, mrs, notation)
        assert sorted(texts) == sorted({each.text for each in expected}), case
        assert bool(realisations.warnings) == warns, case
        is_small = generation_forest_of(realisations).budget.edges <= MOST_EDGES
        for variant in variants if is_small else ():
            try:
                sentences = GenerationForest(variant, mrs, Options(False, empty_words)).sentences()
            except LimitError:
                assert not (variant.optimisations.packing and variant.optimisations.accessibility), case
                continue
            assert sorted(each.text.lower() for each in sentences) == sorted(texts), (variant.optimisations, case)

        seen.update({name for each in expected for name in each.names})
        seen.update({"sentences": len(texts), "none": not texts, "several": len(texts) > 1, "second best": warns})
        seen["unoptimised"] += is_small and bool(texts)
    seen["late"] += any(rule.is_late for rule in ready.rules)


@pytest.mark.parametrize("notation", [in_tdl, in_cuf])
def test_two_grammars_also_uncompiled_and_under_the_sanitizer(tmp_path, notation):
    seen = Counter()
    for seed in (1_000, 1_001):
        check(seed, notation, tmp_path / str(seed), seen)
    assert min(seen["sentences"], seen["unoptimised"]) > 5


@pytest.mark.slow
@pytest.mark.parametrize("notation", [in_tdl, in_cuf])
def test_the_sentences_are_those_of_brute_force(tmp_path, notation):
    seen = Counter()
    for seed in SEEDS:
        check(seed, notation, tmp_path / str(seed), seen)
    assert seen["sentences"] > 100, seen
    assert seen["unoptimised"] > 40
    assert min(seen["none"], seen["several"]) > 10
    assert seen["second best" if notation is in_tdl else "late"] > 2
    needed = "determiner full_name modifier no_object auxiliary bare possessive flat scopal suffixed_noun prefixed_verb"
    assert [name for name in needed.split() if not seen[name]] == []
