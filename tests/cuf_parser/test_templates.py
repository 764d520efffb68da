"""Templates with a name, used by one-line statements and by the rows of tables."""

import pickle

import pytest

import cuf_parser
import tfs
import transfer

BASE = """:- use(mrs). relation :: INST: entity_s, ARG: entity_s, CARG: string.
entity_s = day | person. :- link(HANDEL, INST).
:- template(pair(de, en, [sort], [way])).
    :- language(de). ${de}_rel < relation.
    :- language(en). ${en}_rel < relation.
    :- transfer(de, en).
    [${de}_rel & INST: ${sort:term=entity_s}] ${way:arrow=<=>} [${en}_rel].
:- end.
"""
FIRST_LINE = BASE.count("\n") + 1


@pytest.fixture
def written(tmp_path):
    def write(text, table=""):
        (tmp_path / "t.csv").write_text(table)
        (tmp_path / "g.cuf").write_text(BASE + text)
        return tmp_path / "g.cuf"

    return write


def translations(path, predicate, sort="entity_s", **options):
    readings = transfer.load(path, **options).readings(f"[{predicate}_rel & INST: {sort}]")
    return [each.mrs.rels[0].predicate for each in readings if each.complete]


def values(text, name="v"):
    return [tfs.render(each, "cuf").strip() for each in cuf_parser.loads(text).solve(name)]


def test_one_line_makes_types_and_a_rule(written):
    path = written("pair(tag, date, day & ~person). pair(wand, wall, _, '->').\npair(mauer, wall).")
    assert translations(path, "tag", "day") == ["date_rel"]
    assert translations(path, "tag", "person") == []
    assert translations(path, "wand") == ["wall_rel"]
    assert translations(path, "wall", reverse=True) == ["mauer_rel"]
    assert transfer.check(path) == []


def test_a_rule_goes_by_its_use_and_names_its_template(written):
    rules = pickle.loads(pickle.dumps(transfer.load(written("pair(a, b). pair(c, d).\npair(e, f)."))))
    line = FIRST_LINE
    assert [rule.name for rule in rules.rules] == [f"g.cuf:{line}", f"g.cuf:{line}.2", f"g.cuf:{line + 1}"]
    assert rules.rules[0].shaped_by[0] == "template pair"
    assert "fired" in rules.why(f"g.cuf:{line + 1}", "[e_rel]")


@pytest.mark.parametrize(
    ("argument", "placeholder", "value"),
    [
        ("Hund", '"$x"', '"Hund"'),
        ('"a, \\"b)"', '"$x!"', '"a, \\"b)!"'),
        ("'geht\\'s'", '"$x"', '"geht\'s"'),
        ('"Kim"', "${x:term}", '"Kim"'),
        ("007", '"$x"', '"007"'),
        ("12", "$x", "12"),
        ('[1, % a comment, with )\n "a  b"]', "${x:term}", '[1, "a  b"]'),
    ],
)
def test_what_an_argument_becomes(argument, placeholder, value):
    assert values(f":- template(t(x)). v := {placeholder}. :- end. t({argument}).") == [value]


def test_a_term_shares_the_variables_of_its_statement():
    assert values(":- template(t(x)). v := [X & 1, ${x:term}]. :- end. t(X).") == ["[1, 1]"]


def test_a_statement_is_made_once_in_each_section():
    template = ':- template(t(x, [y])). v := "$x". v := "$y". :- end.'
    assert values(template + "t(a). t(a, b). t(b).") == ['"a"', '"b"']
    assert values(template + ":- language(de). t(a). :- language(en). t(a).", "'en:v'") == ['"a"']


def test_sections_end_with_the_use():
    grammar = cuf_parser.loads(
        ":- template(t(x)). :- language(en). $x < top. :- end. :- language(de). t(gift). gift < top."
    )
    assert {"de:gift", "en:gift"} <= set(grammar.types)


NESTED = """:- template(both(a, b)). pair($a, $b). pair(${a}2, ${b}2, day). :- end.
:- table('t.csv'). $class($de, $en). pair($de, other, ${sort:term=_}, '<-'). :- end."""


def test_rows_use_templates_that_use_others(written):
    path = written(NESTED, "class,de,en,sort\nboth,tag,date\npair,wand,wall,day\n")
    assert translations(path, "tag2") == ["date2_rel"]
    assert translations(path, "other", "person", reverse=True) == ["tag_rel"]
    assert sorted(rule.name for rule in transfer.load(path).rules) == ["t.csv:2", "t.csv:2.2", "t.csv:3"]


def test_a_fault_in_a_cell_is_shown_there_with_both_templates(written):
    (error,) = transfer.check(written(NESTED, "class,de,en,sort\npair,wand,wall,dai\npair,tag,date\n"))
    assert (error.file.endswith("t.csv"), error.line, error.column, error.hint) == (True, 2, 16, "did you mean day?")
    assert sorted(note.line for note in error.notes) == [7, FIRST_LINE + 1]


def test_a_fault_of_the_template_is_reported_once(written):
    uses = " ".join(f"t({name})." for name in "abcde")
    (error,) = transfer.check(written(f":- template(t(x)). $x := dai. :- end.\n{uses}"))
    assert (error.line, error.message) == (FIRST_LINE, "unknown type dai")


@pytest.mark.parametrize(
    ("text", "at", "message"),
    [
        ("pair(a, b, dai).", "dai", "unknown type dai"),
        ("pair(a & b, c).", "a &", "expected a name"),
        ("pair(a).", "pair", "pair needs an argument for en"),
        ("pair(_, b).", "_", "pair needs an argument for de"),
        ("pair(a, b, day, '->', more).", "more", "no parameter for this argument"),
        ("pair(a, b, day, to).", "to", "expected a rule's arrow"),
        ("(pair(a, b)).", "(", "can't stand in parentheses"),
        ("piar(a, b). x := a_rel.", "piar", "unknown template piar"),
        ("t(a). :- template(t(x)). $x < top. :- end.", "t(a)", "used before it is defined"),
        (":- template(t(x)). t($x). :- end. t(a).", "t(a)", "can't use itself: t uses t"),
        (":- template(pair(x)). :- end.", ":-", "defined twice"),
        (":- template(t). :- end.", ":-", "a name with its parameters"),
        (":- template(t(x, X)). :- end.", "X", "two parameters are called x"),
        (":- template(t(x & y)). :- end.", "x &", "a parameter is a name"),
        (":- template(t(x)). $y < top. :- end. t(a).", "$y", "unknown parameter y"),
        (":- template(t(x)). $x < < top. :- end. t(a). t(b).", "< top", "expected"),
        (":- template(t(x)). $x < top.", ":-", "this template is never closed"),
        (":- template(t(x, y)). $x < top. :- end.", "y", "doesn't use its parameter y"),
        (":- template(t([x], [y])). $x < $y. :- end. t(q).", "q", "nothing is made of the argument `q`"),
    ],
)
def test_faults(written, text, at, message):
    (found,) = transfer.check(written(text))
    assert (found.line, found.column) == (FIRST_LINE, text.index(at) + 1)
    assert message in found.message


def test_templates_that_multiply_are_stopped():
    levels = [f":- template(t{n}(x)). t{n + 1}(${{x}}a). t{n + 1}(${{x}}b). :- end." for n in range(40)]
    with pytest.raises(tfs.LimitError, match="templates use each other too often"):
        cuf_parser.loads("\n".join(levels) + ":- template(t40(x)). $x < top. :- end. t0(a).")


def test_a_sort_or_a_type_may_have_a_templates_name():
    assert values('template < top. :- template(t(x)). v := t("$x"). :- end. t(X) := [X]. t(a).') == ['["a"]']
