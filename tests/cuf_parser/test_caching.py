"""A grammar from the cache is the grammar that was compiled."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from enum import Enum
from pathlib import Path

import pytest

import cuf_parser
import tfs
import tfs.chart
import transfer
from cuf_parser import _any, _load
from tests.paths import EXAMPLES
from tfs.chart._cuf import grammar as chart_grammar
from tfs.chart._cuf.lexicon import CufEntry
from tfs.chart._processor import ready_grammar_of
from tfs.internal import Graph, content_of, core_of
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_cli._commands import app
from tfs_cli._running import run
from transfer._native import engine
from transfer.internal import engine_of

GRAMMAR = """:- use(grammar).
sign :: NUM: num.  num = {sg, pl}.
entity_s = animal_s | thing_s.
noun_rel < relation.  noun_rel :: INST: entity_s.
noun(Orth, Rel) := ORTH: Orth & NUM: sg & CONT: LISZT: [Rel].
root any := sign.
:- link(HANDEL, INST).
:- language(de).
lexical plural := suffix("", "e") & DTRS: [NUM: sg] & NUM: pl.
:- table('nouns.csv').
    :- language(de).
    ${de:name}_rel < noun_rel.
    word $de := noun("$de", ${de:name}_rel).
    irregular plural := ["$de", "$plural"].
    :- language(en).
    ${en:name}_rel < noun_rel.
    word $en := noun("$en", ${en:name}_rel).
    :- transfer(de, en).
    [${de:name}_rel & INST: $sort] <=> [${en:name}_rel].
:- end.
:- transfer(de, en).
entity_s :: COUNT: num.
properties number := COUNT: sg <=> COUNT: pl.
"""
TABLE = "de,plural,en,sort\nHund,,dog,animal_s\nMaus,Mäuse,mouse,animal_s\nMaus,,pointer,thing_s\n"
MOUSE = "[ RELS: < [ maus LBL: h1 INST: x2 ] > ]"

TEXTBOOK = EXAMPLES / "textbook.cuf"
VERBMOBIL_INPUTS = EXAMPLES / "verbmobil/inputs.mrs"
EXAMPLE_GRAMMARS = sorted([*EXAMPLES.glob("*.cuf"), *EXAMPLES.glob("*/*-*.cuf"), *EXAMPLES.glob("*/*.vit")])
EXAMPLE_GRAMMARS.append(EXAMPLES / "paraphrase/paraphrase.cuf")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty cache that takes the smallest grammar. The table's grammar lies in the working directory."""
    monkeypatch.setenv("TFS_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("TFS_DEBUG", "1")
    monkeypatch.setattr(_load, "CACHED_FROM", 0)
    monkeypatch.chdir(tmp_path)
    Path("g.cuf").write_text(GRAMMAR, encoding="utf-8")
    Path("nouns.csv").write_text(TABLE, encoding="utf-8")
    Path("mouse.mrs").write_text(MOUSE)
    return tmp_path / "cache"


@contextmanager
def no_compiling():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_load, "GrammarSyntax", lambda *_: pytest.fail("the grammar was read again"))
        patch.setattr(engine, "precompile", lambda *_: pytest.fail("the rules were compiled again"))
        yield


def translations(rules, text=MOUSE):
    return [reading.mrs.rels[0].predicate for reading in rules.readings(text)]


def attributes_of(instance):
    state = object.__getstate__(instance) or {}
    return state if isinstance(state, dict) else {**(state[0] or {}), **state[1]}


def assert_alike(fresh, restored):
    """The same classes and values throughout, and instances that are shared in just the same way."""
    partners = {}
    pairs = [(fresh, restored)]
    for a, b in pairs:
        assert a.__class__ is b.__class__
        if a is None or isinstance(a, str | int | float | bytes | Enum):
            assert a == b
        elif isinstance(a, set | frozenset):
            assert sorted(map(repr, a)) == sorted(map(repr, b))
        elif isinstance(a, dict):
            pairs += zip(a.items(), b.items(), strict=True)
        elif isinstance(a, list | tuple):
            pairs += zip(a, b, strict=True)
        elif isinstance(a, Graph):  # which is a value, and is made anew for a copy of a rule
            assert content_of(a) == content_of(b)
        elif id(a) in partners:
            assert partners[id(a)] is b
        else:
            partners[id(a)] = b
            if not isinstance(a, Vocabulary) and not hasattr(a, "lender"):  # neither it nor a signature is stored
                of_a, of_b = attributes_of(a), attributes_of(b)
                pairs += [(of_a[name], of_b[name]) for name in of_a.keys() - {"line_starts"}]


def data_of(rules):
    """Whatever collections a core has, so that a new one must be cached too."""
    core = engine_of(rules).core if isinstance(rules, transfer.Transfer) else core_of(rules)
    collections = {name: value for name, value in vars(core).items() if isinstance(value, list | dict | set | tuple)}
    data = [sorted(collections.items()), core.settings, core.hierarchy.axioms, core.hierarchy.formulas]
    data.append(core.hierarchy.entailed)
    if isinstance(rules, transfer.Transfer):
        compiled = vars(engine_of(rules))
        data += [compiled["precompiled"], compiled["directed"], compiled["_specific_pipeline"]]
    return data


@pytest.mark.parametrize("name", ["verbmobil", "g.cuf", *EXAMPLE_GRAMMARS], ids=lambda name: Path(name).name)
def test_every_field_comes_back(name):
    def loaded():
        grammar = cuf_parser.load(name)
        return transfer.load(grammar) if core_of(grammar).has_rules else grammar

    fresh = loaded()
    with no_compiling():
        restored = loaded()
    assert_alike(data_of(fresh), data_of(restored))


COMMANDS = {
    "verbmobil": [
        ["transfer", "verbmobil", VERBMOBIL_INPUTS, "--all", "--explain"],
        ["why", "verbmobil", "verlegen_postpone", VERBMOBIL_INPUTS],
        ["rules", "verbmobil", "--reverse"],
        ["show", "verbmobil", "verlegen_postpone"],
        ["check", "verbmobil"],
    ],
    "table": [
        ["check", "g.cuf"],
        ["rules", "g.cuf"],
        ["show", "g.cuf", "Hund"],
        ["show", "g.cuf", "hund_rel"],
        ["show", "g.cuf", "nouns.csv:3"],
        ["parse", "g.cuf", "Mäuse", "Hunde", "Katze", "--language", "de", "--explain"],
        ["transfer", "g.cuf", "mouse.mrs", "--all", "--explain"],
        ["translate", "g.cuf", "Maus", "--all", "--explain"],
        ["translate", "g.cuf", "dog", "--reverse"],
        ["why", "g.cuf", "nouns.csv:4", "mouse.mrs"],
        ["unify", "g.cuf", "hund_rel", "sign"],
    ],
    "examples": [
        ["parse", TEXTBOOK, "That dog, they think Sandy tries to chase.", "It tries to rain.", "--explain"],
        ["check", TEXTBOOK],
        ["solve", TEXTBOOK, "append(_, _) & [nom, acc]"],
        ["types", EXAMPLES / "hpsg.cuf"],
        ["test", *sorted(EXAMPLES.glob("[cd]*/*.toml")), EXAMPLES / "paraphrase/suite.toml"],
    ],
}


def once_for_each_name(read):
    """Without a cache, each command would compile its grammar again."""
    cores = {}
    return lambda name, files: cores.get(name) or cores.setdefault(name, read(name, files))


@pytest.mark.parametrize("grammar", ["table", "examples", pytest.param("verbmobil", marks=pytest.mark.slow)])
def test_commands_say_the_same(grammar, capfd, monkeypatch):
    def answers():
        return [(run(app, list(map(str, command))), *capfd.readouterr()) for command in COMMANDS[grammar]]

    with monkeypatch.context() as patch:
        patch.setattr(_load, "CACHED_FROM", 10**9)
        patch.setattr(_any, "read_cuf", once_for_each_name(_any.read_cuf))
        uncached = answers()
    assert all(status in (0, 1) and out for status, out, _errors in uncached), uncached
    assert answers() == uncached
    with no_compiling():
        assert answers() == uncached


def test_an_error_in_a_restored_row_points_at_its_cell():
    Path("nouns.csv").write_text(TABLE + "Kuh,,cow,animal_s\n", encoding="utf-8")
    Path("g.cuf").write_text(GRAMMAR + ":- transfer(de, en).\nbilink [kuh_rel & INST: thing_s] <=> [relation].")
    messages = []
    for _ in range(2):
        with pytest.raises(tfs.GrammarError) as caught:
            transfer.load("g.cuf")
        messages.append(caught.value.diagnostics)
    assert messages[0] == messages[1]
    assert (messages[1][0].file, messages[1][0].line) == ("nouns.csv", 5)


def test_another_process_keeps_the_axioms_helpers_apart_from_a_question_s(command):
    Path("big.cuf").write_text(
        ":- use(mrs).  a & b ; c & d < (e & f ; g & h).  e, g < i.  j, k < relation.  [j] <=> [k].\n"
        + "".join(f"filler{number} < top.\n" for number in range(300))
    )
    arguments = "unify", "big.cuf", "(a & b ; c & d) & (~i & a ; ~i & c)", "top"
    cold, warm = command(*arguments), command(*arguments)
    assert cold.returncode == 1
    assert (warm.returncode, warm.stdout, warm.stderr) == (cold.returncode, cold.stdout, cold.stderr)


def test_the_compiled_and_the_uncompiled_kernel_can_share_a_folder(command):
    Path("big.cuf").write_text(GRAMMAR + "".join(f"filler{number} < top.\n" for number in range(300)), encoding="utf-8")
    answers = [command("translate", "big.cuf", "Hund", env={"TFS_PURE": pure}).stdout for pure in ("", "1", "")]
    assert answers == ["Dog\n"] * 3


def test_pickles_are_the_same_and_pass_between_the_two():
    fresh = transfer.load("g.cuf")
    with no_compiling():
        restored = transfer.load("g.cuf")
    structures = [next(rules.readings(MOUSE)).structure for rules in (fresh, restored)]
    assert structures[0] == structures[1] == pickle.loads(pickle.dumps(structures[1]))
    assert pickle.dumps(fresh) == pickle.dumps(restored)
    assert translations(pickle.loads(pickle.dumps(restored))) == ["mouse_rel", "pointer_rel"]


def test_each_direction_is_added_whatever_was_asked_before():
    grammar = cuf_parser.load("g.cuf")
    grammar.term("hund_rel ; maus_rel")
    transfer.load(grammar, reverse=True)
    grammar = cuf_parser.load("g.cuf")
    tfs.chart.Generator(grammar, language="de")
    grammar.term("~dog_rel & noun_rel")
    transfer.load(grammar)
    with no_compiling():
        grammar = cuf_parser.load("g.cuf")
        grammar.term('"new" ; sg')
        assert translations(transfer.load(grammar)) == ["mouse_rel", "pointer_rel"]
        assert translations(transfer.load(grammar, reverse=True), "[ RELS: < [ dog LBL: h1 ] > ]") == ["hund_rel"]


def test_an_input_s_strings_stay_out_of_the_cache():
    grammar = cuf_parser.load("g.cuf")
    grammar.term('"a secret"')
    assert translations(transfer.load(grammar)) == ["mouse_rel", "pointer_rel"]
    with no_compiling():
        restored = transfer.load("g.cuf")
    assert translations(restored) == ["mouse_rel", "pointer_rel"]
    assert "a secret" not in [atom.text for atom in core_of(restored.grammar).hierarchy.atoms]


def step_by_step(grammar):
    parse = next(tfs.chart.Parser(grammar, language="de").parse("Maus"))
    reading = next(transfer.load(grammar).readings(parse.mrs))
    return next(tfs.chart.Generator(grammar, language="en").generate(reading.mrs)).text


def test_what_is_loaded_after_an_input_is_cached_too(monkeypatch):
    grammar = cuf_parser.load("g.cuf")
    grammar.term('"an input"')
    assert step_by_step(grammar) == "Mouse"
    monkeypatch.setattr(chart_grammar, "Inventory", lambda *_: pytest.fail("the words were sorted again"))
    with no_compiling():
        assert step_by_step(cuf_parser.load("g.cuf")) == "Mouse"


def test_a_second_start_reads_only_the_words_that_it_uses():
    def read_entries(processor):
        entries = ready_grammar_of(processor).grammar._lexicon.all  # noqa: SLF001
        return [entry.name for entry in entries if type(entry) is CufEntry]  # the others are ghosts

    transfer.translator("g.cuf")
    translator = transfer.translator("g.cuf")
    assert read_entries(translator.parser) == read_entries(translator.generator) == []
    assert next(translator.translate("Hund")).text == "Dog"
    assert (read_entries(translator.parser), read_entries(translator.generator)) == (["Hund"], ["dog"])


def test_an_edit_to_a_table_is_seen():
    transfer.load("g.cuf")
    Path("nouns.csv").write_text(TABLE.replace("pointer", "clicker"), encoding="utf-8")
    assert translations(transfer.load("g.cuf")) == ["mouse_rel", "clicker_rel"]


def test_a_file_that_is_gone_and_no_longer_needed_is_not_missed():
    cuf_parser.load("g.cuf")
    Path("nouns.csv").rename("words.csv")
    Path("g.cuf").write_text(GRAMMAR.replace("nouns.csv", "words.csv"))
    files = core_of(cuf_parser.load("g.cuf")).files
    assert not files.unreadable
    assert "nouns.csv" not in files.sources


@pytest.mark.parametrize("damage", [lambda data: data[:-100], lambda data: data[:-9] + bytes(9 * [7]), lambda _: b""])
def test_a_damaged_entry_is_made_again(folder, damage):
    transfer.load("g.cuf")
    (entry,) = folder.glob("cuf-*")
    entry.write_bytes(damage(entry.read_bytes()))
    assert translations(transfer.load("g.cuf")) == ["mouse_rel", "pointer_rel"]
    with no_compiling():
        transfer.load("g.cuf")


def test_loads_that_write_at_once_leave_a_whole_entry():
    def load(number):
        grammar = cuf_parser.load("g.cuf")
        grammar.term(["sg ; hund_rel", "~sg", "pl ; mrs"][number % 3])
        transfer.load(grammar, reverse=number % 2 == 0)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(load, range(8)))
    assert translations(transfer.load("g.cuf")) == ["mouse_rel", "pointer_rel"]
    assert translations(transfer.load("g.cuf", reverse=True), "[ RELS: < [ dog LBL: h1 ] > ]") == ["hund_rel"]


def test_small_and_faulty_grammars_are_not_cached(folder, monkeypatch):
    with pytest.raises(tfs.GrammarError):
        cuf_parser.loads("a := unknown.")
    _load.read_cuf("bad.cuf", _load.LenientFiles(snapshot={"bad.cuf": "a := unknown."}))
    monkeypatch.setattr(_load, "CACHED_FROM", 300)
    transfer.load("g.cuf")
    assert not list(folder.glob("cuf-*"))
