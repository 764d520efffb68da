"""Finding an input's relations by the predicates that may express them."""

from itertools import product

import pytest
from delphin.mrs import EP

from tests.tfs.chart.generating.english import barking, in_tdl
from tfs.chart import Generator
from tfs.chart._realisations import generation_forest_of

# From the toy grammar's SEM-I. Nothing in the grammar has `animal`, `thing`, `quant` or `unicorn`.
ABOVE = {"dog": {"animal", "thing"}, "animal": {"thing"}, "thing": set(), "city": {"thing"}, "the": {"quant"}}
ABOVE |= {"quant": set(), "named": set(), "unicorn": set()}
RELATIONS = list(product(ABOVE, [None, "Kim", "Lee"]))


@pytest.fixture(scope="module")
def wanted(tmp_path_factory):
    generator = Generator(in_tdl(tmp_path_factory.mktemp("english")))
    index = generation_forest_of(generator.generate(barking())).goal.resources.index
    return index.of_input([EP(f"{name}_REL", "h1", {"CARG": carg} if carg else {}) for name, carg in RELATIONS])


@pytest.mark.parametrize(("predicate", "carg"), list(product([*ABOVE, ""], ["", "Kim"])))
def test_the_candidates_have_a_related_predicate_and_no_other_carg(wanted, predicate, carg):
    expected = [
        position
        for position, (name, own) in enumerate(RELATIONS)
        if (predicate in ("", name, *ABOVE[name]) or name in ABOVE[predicate]) and (not carg or own != "Lee")
    ]
    assert wanted.candidates([(predicate, carg)]) == [expected]


def test_all_the_predicates_of_an_entry_must_be_there(wanted):
    assert wanted.has_predicates([("mouse", ""), ("some", ""), ("", "")])
    assert not wanted.has_predicates([("mouse", ""), ("bark", "")])
