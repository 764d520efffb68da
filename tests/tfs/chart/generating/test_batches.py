"""Many inputs: batches, threads, pickles and profiles. And drawings."""

import json
import pickle
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from itertools import count, islice
from xml.etree import ElementTree

import pytest
from delphin import itsdb, tsdb

import tfs
from tests.tfs.chart.generating.english import GENERIC, NAMES, barking, generator_in, named, texts, will_if
from tests.tfs.chart.test_batches import EXECUTORS
from tfs.chart import NoRealisationError, Parser


def without_files(notation, folder, **options):
    """One with an open class, and in TDL with all the files that only a generator reads."""
    settings = {"generation-trigger-rules": '"t.mtr"', "generation-ignore-lexemes": '"no.set"', **GENERIC["settings"]}
    tdl = GENERIC | {"settings": settings, "files": {"t.mtr": will_if('[ PRED "bark_rel" ]'), "no.set": "old"}}
    generator = generator_in(notation, folder / "g", tdl=tdl, cuf=NAMES, **options)
    shutil.rmtree(folder / "g", ignore_errors=True)
    return generator


@pytest.mark.parametrize("executor", EXECUTORS)
def test_a_batch_keeps_its_order_and_goes_on_after_faults(notation, tmp_path, executor):
    generator = without_files(notation, tmp_path, limits=tfs.Limits(edges=200))
    inputs = [named("Lee", "fut"), barking("dog", *["big"] * 12), barking("unicorn"), None, "[ RELS", barking("animal")]
    with EXECUTORS[executor]() as pool:
        results = list(generator.batch(inputs * 2, executor=pool))
    for good, large, unknown, no_mrs, unreadable, last in zip(*[iter(results)] * 6, strict=True):
        assert good.text == "Lee will bark"
        assert (type(large), large.limit) == (tfs.LimitError, "edges")
        assert type(unknown) is NoRealisationError
        assert "unicorn" in str(unknown)
        assert isinstance(no_mrs, tfs.UsageError)
        assert isinstance(unreadable, tfs.GrammarError)
        assert last.structure_at(2)["CAT"] == generator.grammar["np"]


def test_a_batch_is_lazy_and_passes_on_its_bound(english):
    assert len(list(islice(english.batch(named("Kim") for _ in count()), 3))) == 3
    (error,) = english.batch([named("Kim", "fut")], empty_words=0)
    assert isinstance(error, NoRealisationError)


def test_threads_share_a_generator_from_its_first_input(notation, tmp_path):
    generator = without_files(notation, tmp_path)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(lambda n: texts(generator, named(f"N{n}", "nonpast")), range(40)))
    finally:
        sys.setswitchinterval(interval)
    assert [set(each) for each in found] == [{f"n{n} barks", f"n{n} will bark"} for n in range(40)]


def test_the_sentences_of_two_inputs_can_be_taken_in_turns(notation, tmp_path):
    generator = without_files(notation, tmp_path)
    ann, bob = (generator.generate(named(name, "nonpast")) for name in ("Ann", "Bob"))
    pairs = list(zip(ann, bob, strict=True))
    assert [[each.mrs.rels[0].carg for each in pair] for pair in pairs] == [["Ann", "Bob"]] * 2


def test_a_generator_and_a_realisation_work_in_a_fresh_process_without_their_files(notation, tmp_path):
    generator = without_files(notation, tmp_path)
    _, second = generator.generate(barking("animal", tense="fut"))
    code = """if True:
        import pickle, sys, tfs
        generator, realisation, value = pickle.load(sys.stdin.buffer)
        print(next(generator.generate(value)).text)
        print(realisation.text)
        print(tfs.render(realisation, "brackets"))
    """
    data = pickle.dumps((generator, second, named("Lee", "fut")))
    done = subprocess.run([sys.executable, "-c", code], input=data, capture_output=True, check=True)
    assert done.stdout.decode().splitlines() == ["Lee will bark", second.text, tfs.render(second, "brackets")]
    assert "mouse" in second.text


def test_a_pickle_is_of_its_own_generator_and_no_other(notation, tmp_path):
    generator = generator_in(notation, tmp_path)
    others = [Parser(generator.grammar), type(generator)(generator.grammar, untriggered=True)]
    assert [pickle.loads(pickle.dumps(each)) for each in [generator, *others]] == [generator, *others]


def test_a_realisation_does_not_change_with_the_mrs_that_it_came_from(english):
    value = next(Parser(english.grammar).parse("the dog barks")).mrs
    realisations = english.generate(value)
    for part in [*(relation.args for relation in value.rels), *value.variables.values(), value.hcons, value.rels]:
        part.clear()
    realisation = pickle.loads(pickle.dumps(next(realisations)))
    assert realisation.structure_at(2)["CAT"] == english.grammar["np"]
    assert realisation.text.lower() == "the dog barks"


def test_a_profile_is_filled_from_the_mrss_of_another(notation, tmp_path):
    schema = tsdb.read_schema(str(files("tfs_cli._batch")))
    sentences = ["the big old dog barks", "dog the", "Kim saw", "the big big old old dogs bark"]
    rows = [tsdb.make_record({"i-id": 10 * n, "i-input": text}, schema["item"]) for n, text in enumerate(sentences, 1)]
    for name in ("parsed", "generated"):
        tsdb.initialize_database(tmp_path / name, schema, files=True)
        tsdb.write(tmp_path / name, "item", rows, schema["item"])
    generator = generator_in(notation, tmp_path / "g", max_results=3)
    itsdb.TestSuite(tmp_path / "parsed").process(Parser(generator.grammar))
    source = itsdb.TestSuite(tmp_path / "parsed")
    itsdb.TestSuite(tmp_path / "generated").process(generator, selector=("result", "mrs"), source=source)

    items = list(itsdb.TestSuite(tmp_path / "generated").processed_items())
    assert [(item["i-id"], item["readings"]) for item in items] == [(10, 2), (30, 1), (40, 3)]
    assert [each["surface"][4:] for each in items[0].results()] == ["big old dog barks", "old big dog barks"]
    result = items[1].result(0)
    assert (result.derivation().entity, len(result.mrs().rels)) == ("clause", 2)


@pytest.mark.parametrize(
    ("value", "readings", "says"), [(barking("unicorn"), 0, "unicorn"), ("[ RELS", -1, "error"), (None, -1, "")]
)
def test_an_items_fault_is_recorded(english, value, readings, says):
    response = english.process_item(value, keys={"i-id": 7})
    assert (response["readings"], response["keys"], response.results()) == (readings, {"i-id": 7}, [])
    assert response["error"]
    assert says in response["error"]


# Drawing


@pytest.mark.parametrize("name", ["tree", "outline", "brackets", "derivation", "latex", "svg", "html", "json"])
def test_a_realisation_is_drawn_with_its_words(english, name):
    drawn = tfs.render(next(english.generate(barking("mouse", number="pl"))), name)
    assert "mice" in drawn
    assert "clause" in drawn


def test_a_name_stays_text_and_a_sign_shows_nothing_of_the_input(notation, tmp_path):
    generator = generator_in(notation, tmp_path, tdl=GENERIC, cuf=NAMES)
    realisations = generator.generate(named("B<b>&amp"))
    assert "<b>&" not in realisations._repr_html_()
    realisation = next(realisations)
    assert "<b>&" not in realisation._repr_html_()
    assert "B<b>&amp" in ElementTree.fromstring(tfs.render(realisation, "svg")).itertext()
    assert "B<b>&amp" in [node.get("form") for node in json.loads(tfs.render(realisation, "json"))["nodes"]]
    assert "x4" not in tfs.render(realisation, "avm")


def test_a_notebook_shows_the_first_sentences_or_why_there_is_none(english):
    realisations = english.generate(barking("thing", number=None))
    first = next(realisations)
    assert first.text in realisations._repr_html_()
    assert "There are more sentences" in realisations._repr_html_()
    assert len(list(realisations)) == 5
    assert "unicorn" in english.generate(barking("unicorn"))._repr_html_()
