"""The quick way through Lark's table takes just the texts that Lark does, and builds the same of them."""

import random
import re
from pathlib import Path

import pytest
from lark import Token, UnexpectedInput

import cuf_parser
from cuf_parser._automaton import Automaton
from cuf_parser._cuf import cuf_parser as parser_of_cuf
from cuf_parser._vit import vit_parser
from tfs.internal.syntax import spans

FOLDERS = [Path(cuf_parser.__file__).parent, Path(__file__).parents[2] / "examples"]
ODD_PIECES = ["if", "unless", "properties", "...", "(...)", "|", "->", "<-", "==>", "-1.5", "%\n", "/* */", "'", "."]


def built(value):
    if isinstance(value, Token):
        return value.type, str(value), value.start_pos, value.end_pos
    return [built(each) for each in value] if isinstance(value, list) or hasattr(value, "last_token") else repr(value)


def by_lark(lark, text, start):
    try:
        return lark.parse(text, start=start)
    except UnexpectedInput:
        return None


def mutated(text, rng):
    pieces = re.findall(r"\w+|\s+|.", text)
    place = rng.randrange(len(pieces))
    pieces[place : place + rng.randrange(2)] = rng.choices(pieces + ODD_PIECES, k=rng.randrange(2))
    return "".join(pieces)


@pytest.mark.parametrize(("parser", "suffix"), [(parser_of_cuf, "cuf"), (vit_parser, "vit")])
def test_the_bundled_statements_and_their_mutations(parser, suffix):
    lark = parser()._lark  # noqa: SLF001 - it is the model
    automata = {start: Automaton(lark, start) for start in ("statements", "one_term")}
    files = [path.read_text(encoding="utf-8") for folder in FOLDERS for path in sorted(folder.rglob(f"*.{suffix}"))]
    statements = [text[start:end] for text in files for start, end in spans(text)]
    rng = random.Random(0)
    texts = [*statements, *(mutated(text, rng) for text in rng.choices(statements, k=2_000))]
    terms = [text.rpartition(":=")[2].rpartition("->")[2] for text in rng.choices(texts, k=500)]
    for start, cases in (("statements", texts), ("one_term", terms)):
        results = [automata[start].parse(text) for text in cases]
        assert None in results and any(results)
        for text, result in zip(cases, results, strict=True):
            assert built(result) == built(by_lark(lark, text, start)), text
