"""Any input gives a sound result or a `tfs.Error`. Our examples are mutated; `make fuzz` does so for much longer.

Only `attempt` forgives an error, and it holds no claim: what is claimed of a result is asserted after it returns.
"""

import io
import os
import re
from functools import partial
from itertools import islice

import pytest
from delphin.codecs import simplemrs
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cuf_parser
import tfs
import tfs.tdl
import transfer
from tests.paths import EXAMPLES
from tests.tfs.chart.generating import english
from tests.tfs.cuf.samples import SORTS
from tests.tfs.tdl.samples import TYPES
from tests.transfer.logon.samples import TYPES as LOGON_TYPES
from tests.transfer.logon.samples import word
from tests.transfer.samples import GRAMMAR, ODD
from tfs.chart import Generator
from tfs.mrs.items import items

LIMITS = tfs.Limits(steps=500, matches=2_000, rounds=10, readings=50, relations=200)
CHART_LIMITS = tfs.Limits(edges=2_000, matches=2_000, readings=200)
LONG = int(os.environ.get("TFS_FUZZ_EXAMPLES", "0"))
TOKEN = re.compile(r"\w+|\s+|.", re.S)
NAMEABLE = re.compile(r"[\w*+-]+")
ODD_TOKENS = [
    *"[](){}<>.,;:|&~_\"'\\%#^$\0\n",
    *["...", ":=", ":+", "<=>", "=>", "top", "bottom", "[]", "X", "0", "afs", "typeof(X)", "\ud800"],
]

RULES = """a :: INST: (day ; event).
one := [a & INST: X] if [b & ARG: X] ; [sort(X, NUM: pl)] unless [d] <=> [c & INST: X, set(X, NUM: sg)].
reversible two := [b & HANDEL: H] => [neg & HANDEL: N & HD_ARG: H, dog & HANDEL: H, redirect(H, N)].
[R & (neg ; animal) & HD_ARG: H, qeq & HARG: H] <=> [R].  reject [c, d].  [R & relation] <=> [R].
tlink t := [S & a] <=> [T & c] ==> partial [S, d] <=> [typeof(T), b].  partial [d & CARG: "x"] <=> [b]."""
INPUT = (
    "[ TOP: h0 RELS: < [ a<0:1> LBL: h1 INST: x2 [ x NUM: pl ] ] "
    '[ b LBL: h1 ARG: x2 CARG: "x" ] > HCONS: < h0 qeq h1 > ]'
)
VIT_RULES = "[L:a(E), L1:b(E,mon)], [sort(E)=<~afs] <-> [L:c(E), d(E,1)].\ntype(de,k,[a,b,...]).\n[k(E)] -> [k(E)]."
LOGON_RULES = f"{LOGON_TYPES}:begin :instance. {word('r', '~a', 'b', ', FLAGS.OPTIONAL +')} :end :instance."
CONFIGURATION = 'grammar-top := "x". a := .\n:begin :config.\n:include "y".\n:end :config.'
SPELLINGS = """contraction "won't" := "will not".  variant "an" := before("a", "[aeiou]").
rule aside := CAT: s & hook(H, E) & punctuated("(", ")") & DTRS: [CAT: filler, CAT: s & hook(H, E)].
word um := ORTH: ["um", ","] & CAT: filler.  irregular plural_noun := ["dog", "dogs", "doggies"].
lexical large := DTRS: [CAT: n & hook(H, X)] & prefix("", "mega") & CONT: LISZT: [big_rel & HANDEL: H & ARG1: X]."""
SUITE = "version = 1\ngrammar = 'g.cuf'\n[[item]]\ninput = '[a]'\nreadings = ['[b]']\nboth_ways = true\nscopings = 1\n"


@st.composite
def mutated(draw, seeds):
    tokens = TOKEN.findall(draw(st.sampled_from(seeds)))
    rng = draw(st.randoms(use_true_random=True))
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(tokens) or 1)
        names = [token for token in tokens if token.isidentifier()] or ["x"]
        if rng.random() < 0.5:  # one name for another mostly keeps the syntax, and so gets further
            at = next((n for n in range(at, len(tokens)) if tokens[n].isidentifier()), at)
            tokens[at : at + 1] = [rng.choice(names)]
        else:
            replacement = rng.choice([rng.choice(ODD_TOKENS), rng.choice(names), draw(st.text(max_size=2)), ""])
            tokens[at : at + rng.randint(0, 3)] = [replacement]
    return "".join(tokens)


def fuzz(check, seeds, examples=150):
    """Run `check` on the seeds and on mutations of them. It returns how many results it examined."""
    assert sum(map(check, seeds)) > 0, "even the unchanged seeds give nothing to examine"
    examined = []

    @settings(
        max_examples=LONG or examples,
        derandomize=not LONG,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(mutated(seeds))
    def run(text):
        examined.append(check(text))

    run()
    assert any(examined), "every mutation was refused, so no claim was tested"


def attempt(function, *arguments, **options):
    """The function's result, or None if it refuses with a `tfs.Error` that says something."""
    try:
        return function(*arguments, **options)
    except tfs.Error as error:
        message = str(error)
    assert message
    return None


def first_readings(rules, mrs):
    """Up to three readings. An error after the first doesn't take away those before it."""
    found = []

    def collect():
        for reading in islice(rules.readings(mrs), 3):
            found.append(reading)

    attempt(collect)
    return found


def examine_readings(rules, mrs):
    readings = first_readings(rules, mrs)
    for reading in readings:
        relations = reading.mrs.rels
        assert [origin.predicate for origin in reading.origins] == [ep.predicate for ep in relations]
        assert ("untranslated: " in reading.explain()) == (not reading.complete)
        for warning in reading.warnings:
            assert warning.strip()

        # A notation may refuse what it can't hold, but what it does write must be right.
        encoded = attempt(reading.encode)
        if encoded is not None:
            assert [ep.label for ep in simplemrs.decode(encoded).rels] == [ep.label for ep in relations]
        if attempt(getattr, reading, "structure") is not None:
            assert "</div>" in reading._repr_html_()
            as_cuf = attempt(reading.encode, "cuf")
            assert as_cuf is None or as_cuf.endswith(".")
    return len(readings)


def examine_round_trips(grammar, names):
    examined = 0
    for name in names:
        structure = attempt(grammar.__getitem__, name)
        if structure is not None:
            written = tfs.render(structure, grammar.notation)
            assert grammar.term(written) == structure
            examined += 1
    return examined


def test_rules():
    def check(text):
        rules = attempt(transfer.loads, GRAMMAR + text, limits=LIMITS, reverse=len(text) % 3 == 0)
        if rules is None:
            return 0
        for rule in rules.rules:
            assert rule.name in str(rule)
            answer = attempt(rules.why, rule.name, INPUT)
            if answer is not None:
                assert rule.name in answer
        return examine_readings(rules, INPUT)

    fuzz(check, [RULES, RULES + " "])  # of two lengths, so that at least one is loaded forwards


def test_cuf(tmp_path):
    path = tmp_path / "fuzzed.cuf"

    def check(text):
        path.write_bytes(text.encode("utf-8", "surrogatepass"))
        diagnostics = attempt(transfer.check, path, limits=LIMITS)
        grammar = attempt(cuf_parser.load, path, limits=LIMITS)
        if grammar is None:
            if diagnostics is not None:
                assert "error" in [each.severity for each in diagnostics], "check passes what can't be loaded"
            return 0
        assert "top" in str(grammar.types.diagram())
        return examine_round_trips(grammar, grammar.instances)

    fuzz(check, [SORTS, GRAMMAR + RULES, (EXAMPLES / "agreement.cuf").read_text(encoding="utf-8")])


def test_vit():
    def check(text):
        rules = attempt(transfer.loads, text, name="g.vit", limits=LIMITS)
        if rules is None:
            return 0
        return examine_readings(rules, "[l1:a(i1), l2:b(i1,mon)]")

    fuzz(check, [VIT_RULES])


def test_tdl():
    def check(text):
        grammar = attempt(tfs.tdl.loads, text, limits=LIMITS)
        if grammar is None:
            return 0
        # As in ACE, all that stands before `:=` is a name. No term can write some of those, such as `x[]`.
        types = [name for name in grammar.types if NAMEABLE.fullmatch(name)]
        return examine_round_trips(grammar, [*types, *grammar.instances])

    fuzz(check, [TYPES, LOGON_RULES, CONFIGURATION])


def test_logon_rules():
    def check(text):
        grammar = attempt(tfs.tdl.loads, text, limits=LIMITS)
        if grammar is None:
            return 0
        rules = attempt(transfer.load, grammar)
        if rules is None:
            return 0
        return examine_readings(rules, INPUT)

    fuzz(check, [LOGON_RULES, TYPES])


def in_every_notation():
    reading = next(transfer.loads(GRAMMAR + ":- passthrough.").readings(INPUT))
    return [
        reading.encode("cuf"),
        reading.encode("mrsjson"),
        reading.encode("mrx"),
        "[l1:z(i1,mon), sort(i1,~day), qeq(l2,l1)]",
        "[c & POSS_PAIRS: [HANDEL: H], a & HANDEL: H & AGR: N: sg].",
    ]


def test_inputs():
    rules = transfer.loads(GRAMMAR + RULES, limits=LIMITS)

    def check(text):
        examined = 0
        for item in items(io.StringIO(text), "<fuzz>", None, "cuf", LIMITS):
            examined += examine_readings(rules, item)
            count = attempt(transfer.count_scopings, item)
            if count is not None:
                listed = list(islice(transfer.scopings(item), 50))
                assert len(listed) == min(count, 50)
        return examined

    fuzz(check, [INPUT, *ODD, *in_every_notation()])


def examine_sentences(generator, value):
    """The first few must differ, and have as many relations as each other. If there is none, something must say why."""
    realisations = attempt(generator.generate, value)
    found = None if realisations is None else attempt(list, islice(realisations, 3))
    if found is None:
        return 0
    assert len({each.text for each in found}) == len(found)
    assert len({len(each.mrs.rels) for each in found}) <= 1
    for realisation in found:
        assert realisation.derivation.entity in tfs.render(realisation, "derivation")
    assert found or attempt(realisations.explain) != ""
    return len(found)


TO_GENERATE = [
    english.barking("animal", "big", tense="nonpast", hook="TOP: h0 INDEX: e2", hcons="h0 qeq h1 h6 qeq h3"),
    english.mrs('named h3 x4 CARG/"Lee"', "see h1 e2:TENSE=fut x4 i5"),
    english.barking(icons="e2 topic x4"),
]


@pytest.mark.parametrize("notation", ["tdl", "cuf"])
def test_inputs_to_generate_from(tmp_path, notation):
    generator = english.generator_in(notation, tmp_path, tdl=english.GENERIC, cuf=english.NAMES, limits=CHART_LIMITS)
    fuzz(partial(examine_sentences, generator), TO_GENERATE)


def test_cuf_grammars_to_generate_with():
    def check(text):
        grammar = attempt(cuf_parser.loads, f"{english.CUF}{text}", limits=CHART_LIMITS)
        generator = None if grammar is None else attempt(Generator, grammar)
        return 0 if generator is None else sum(examine_sentences(generator, each) for each in TO_GENERATE[:2])

    fuzz(check, [english.NAMES + SPELLINGS], examples=40)


def test_files_that_a_generator_reads(tmp_path):
    """One text has the trigger rules, the VPM and the SEM-I."""
    names = ("trigger.mtr", "semi.vpm", "semi.smi")
    english.in_tdl(tmp_path, settings={"generation-trigger-rules": '"trigger.mtr"'})

    def check(text):
        for name, part in zip(names, [*text.split("\f"), "", ""], strict=False):
            (tmp_path / name).write_bytes(part.encode("utf-8", "surrogatepass"))
        grammar = attempt(tfs.tdl.load, tmp_path / "config.tdl", limits=CHART_LIMITS)
        generator = None if grammar is None else attempt(Generator, grammar)
        return 0 if generator is None else examine_sentences(generator, TO_GENERATE[0])

    flags = ", FLAGS [ SUBSUME < #e >, TRIGGER-CONSTRAINT.CONT.HOOK.INDEX #e ], FILTER.RELS <! [ PRED some_rel ] !>"
    rule = english.will_if('[ PRED "~^b", ARG0 #e & event ]', flags)
    fuzz(check, ["\f".join([rule, english.VPM, english.SEMI])], examples=40)


def test_json():
    grammar = cuf_parser.loads(SORTS)

    def check(text):
        structure = attempt(grammar.from_json, text)
        if structure is None:
            return 0
        assert grammar.from_json(tfs.render(structure, "json")) == structure
        assert grammar.term(tfs.render(structure, "cuf")) == structure
        return 1

    fuzz(check, [tfs.render(grammar.term('X & L: [x, "s" | Y] & M: (L: X & M: (~Y & 3))'), "json")])


def test_suites(tmp_path):
    (tmp_path / "g.cuf").write_text(":- use(mrs). a | b < relation. [a] <=> [b].")
    path = tmp_path / "s.toml"

    def check(text):
        path.write_bytes(text.encode("utf-8", "surrogatepass"))
        result = attempt(transfer.run_suite, path)
        if result is None:
            return 0
        assert len(result.items) == path.read_text(encoding="utf-8").count("[[")
        assert result.passed == all(not item.problems for item in result.items)
        return len(result.items)

    fuzz(check, [SUITE])
