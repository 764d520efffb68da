"""What is evident about scope is also what the chart finds."""

import random
from collections import Counter

import pytest
from delphin.codecs.simplemrs import decode
from delphin.mrs import EP, MRS, HCons

from tests.transfer.samples import mrs
from tfs.mrs.elements import Text
from tfs.mrs.scope import can_be_scoped, evident_scopability
from tfs_base.limits import DEFAULT_LIMITS

EVERY = "[ every LBL: h1 ARG0: x1 RSTR: h2 BODY: h3 ] [ friend LBL: h4 ARG0: x1 ARG1: x2 ]"
SOME = "[ some LBL: h5 ARG0: x2 RSTR: h6 BODY: h7 ] [ cat LBL: h8 ARG0: x2 ]"
SLEEP = "[ sleep LBL: h9 ARG1: x1 ]"
QEQS = "h0 qeq h9 h2 qeq h4 h6 qeq h8"


def verdict(given):
    return evident_scopability(given.top, given.rels, given.hcons)


@pytest.mark.parametrize(
    ("relations", "hcons", "expected"),
    [
        (f"{EVERY} {SOME} {SLEEP}", QEQS, True),
        (f"{EVERY} {SOME} {SLEEP} [ rain LBL: h10 ]", QEQS, False),  # a label too many
        (f"{EVERY} {SOME} {SLEEP}", "h0 qeq h9 h2 qeq h4 h6 qeq h10", False),  # no relation has h10
        (f"{EVERY} {SOME} {SLEEP}", "h0 qeq h9 h2 qeq h4 h6 outscopes h8", None),
        (f"{EVERY} {SOME} {SLEEP} [ of LBL: h8 ARG1: x1 ]", QEQS, None),  # each restriction uses the other's variable
    ],
)
def test_verdicts(relations, hcons, expected):
    assert verdict(decode(mrs(relations, "TOP: h0", hcons))) is expected


def test_a_string_that_looks_like_a_handle_is_no_place():
    assert evident_scopability("h0", [EP("say", "h1", {"ARG1": Text("hello")})], [("h0", "qeq", "h1")]) is not False


def random_mrs(rng):
    """A forest such as grammars build, and then up to two slips."""
    variables = [f"x{number}" for number in range(rng.randint(0, 3))]
    eps, hcons, handles = [], [], ["h0"]

    def new_handle():
        handles.append(f"h{len(handles)}")
        return handles[-1]

    def tree(hole, depth):
        label = hole if hole != "h0" and rng.random() < 0.2 else new_handle()
        if label != hole:
            hcons.append(HCons.qeq(hole, label))
        for _ in range(rng.randint(1, 2)):
            ep = EP("p", label, {"ARG1": rng.choice([*variables, "i1", "i2"])})
            eps.append(ep)
            if depth and rng.random() < 0.3:
                ep.args["ARG2"] = new_handle()
                tree(ep.args["ARG2"], depth - 1)

    tree("h0", 2)
    for variable in variables:
        eps.append(EP("q", new_handle(), {"ARG0": variable, "RSTR": new_handle(), "BODY": new_handle()}))
        tree(eps[-1].args["RSTR"], 1)
    for _ in range(rng.randint(0, 2)):
        slip(rng, eps, hcons, rng.choice(handles), variables)
    return MRS("h0", None, eps, hcons)


def slip(rng, eps, hcons, handle, variables):
    ep, other, place = rng.choice(eps), rng.choice(eps), rng.randrange(len(hcons))
    match rng.randrange(5):
        case 0:
            ep.label = handle
        case 1:
            ep.args[rng.choice(["ARG0", "ARG1", "ARG2", "RSTR", "BODY"])] = rng.choice([handle, *variables])
        case 2:
            hcons[place] = HCons.qeq(hcons[place].hi, handle)
        case 3:
            hcons[place] = HCons.qeq(handle, hcons[place].lo)
        case 4:
            ep.label, other.label = other.label, ep.label


def test_a_verdict_is_that_of_the_chart():
    rng = random.Random(0)
    verdicts = Counter()
    for _ in range(3_000):
        given = random_mrs(rng)
        verdicts[verdict(given)] += 1
        assert verdict(given) in (None, can_be_scoped(given, DEFAULT_LIMITS)), (given.rels, given.hcons)
    assert min(verdicts[each] for each in (True, False, None)) > 200, verdicts
