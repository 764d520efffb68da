"""The acceptance cases, which come from the papers."""

import transfer
from tests.oracles.samples import run_script


def test_acceptance_cases(shared):
    run_script(shared / "cases/run")


def test_sentences_through_the_bundled_grammar(shared):
    run_script(shared / "cases/sentences/run")


def test_check_finds_the_slips_of_the_printed_signature(shared):
    text = "\n".join(each.message for each in transfer.check(shared / "cases/mint-signature.cuf"))
    assert "coordination_rel and coord_rel" in text
    assert "intersec_adverbial_rel and intersec_adv_rel" in text
