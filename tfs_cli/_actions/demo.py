"""`tfs demo`: a unification, a clash, and the sentences of the bundled grammar's demonstration suite.

Only the questions are stored. Of the translations that the suite expects, the demo uses just their number.
"""

from __future__ import annotations

import tomllib
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from delphin.mrs import MRS

import tfs
import transfer
from cuf_parser.internal import GrammarFiles, bundled
from tfs_base.files import beside
from tfs_base.text import columns, filled
from tfs_cli._display import Display
from tfs_cli._output import say, say_heading
from tfs_cli._session import Session
from tfs_cli._status import NO, YES
from transfer import CompiledRule, Translation, Translator
from transfer.internal import engine_of, figure_of, rule_title

_GRAMMAR = "verbmobil"

_VERB_AND_OBJECT = "[verlegen_rel & ARG3: (X & situation_s), INST: X]"
_FITTING_OBJECT = "[_, termin_rel & INST: event_s]"
_CLASHING_OBJECT = "[_, termin_rel & INST: time_s]"

_INDENT = "  "
_WITHOUT_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})


class _Example(NamedTuple):
    """An item of the suite, as a question."""

    name: str
    sentence: str
    reverse: bool
    context: list[str]
    wanted: int  # how many translations to show


def run_demo(session: Session) -> int:
    return _Demo(session).run()


def _examples() -> list[_Example]:
    suite_file = beside(bundled(_GRAMMAR) or "", f"{_GRAMMAR}/demo.toml")
    suite = tomllib.loads(GrammarFiles().read(suite_file).text)
    return [
        _Example(
            name=item.get("name", ""),
            sentence=item["sentence"],
            reverse=item.get("reverse", False),
            context=item.get("context", []),
            wanted=len(item["translations"]),
        )
        for item in suite["item"]
    ]


class _Demo:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._display = Display(brief=True)
        self._display.width -= len(_INDENT)  # all but the headings is indented
        self._arrow = "->" if self._display.ascii_only else "→"
        self._translators: dict[bool, Translator] = {}
        self._has_begun = False
        self._status = YES

    def run(self) -> int:
        *examples, last = _examples()
        self._unify("Unification", _VERB_AND_OBJECT, _FITTING_OBJECT)
        self._unify("A clash, and the axioms behind it", _VERB_AND_OBJECT, _CLASHING_OBJECT)
        self._translate_all(examples)
        self._step_by_step(last)
        self._heading("Try next")
        self._pieces([f"tfs translate {_GRAMMAR}", f'"{last.sentence}"', "--explain"])
        self._text(f"tfs shell {_GRAMMAR}")
        return self._status

    # Structures

    def _unify(self, heading: str, first: str, second: str) -> None:
        grammar = self._session.grammar(_GRAMMAR)
        self._heading(heading)
        self._pieces([first, f"& {second}"])
        try:
            self._drawing(self._display.drawn(grammar.term(first) & grammar.term(second)))
        except tfs.UnificationError as error:
            self._text(str(error))

    # Sentences

    def _translator(self, reverse: bool) -> Translator:
        if reverse not in self._translators:
            rules = self._session.transfer(_GRAMMAR, reverse)
            self._translators[reverse] = transfer.translator(rules, limits=self._session.limits)
        return self._translators[reverse]

    def _translations(self, example: _Example) -> list[Translation]:
        translations = self._translator(example.reverse).translate(example.sentence, context=example.context)
        found = list(islice(translations, example.wanted))
        if not found:
            self._status = NO
        return found

    def _translate_all(self, examples: list[_Example]) -> None:
        """In two columns, or where those don't fit, with each translation under its sentence."""
        sources = [self._spelt(_with_context(example)) for example in examples]
        targets = [[each.text for each in self._translations(example)] or ["no translation"] for example in examples]
        source_width = max(map(columns, sources))
        target_width = max(columns(f" {self._arrow} {self._spelt(text)}") for texts in targets for text in texts)
        has_columns = source_width + target_width <= self._display.width
        for example, source, texts in zip(examples, sources, targets, strict=True):
            if example.name:
                self._heading(example.name)
            if has_columns:
                for number, text in enumerate(texts):
                    self._drawing(f"{'' if number else source:{source_width}} {self._arrow} {text}")
            else:
                self._text("\n".join([source, *(f"{_INDENT}{self._arrow} {text}" for text in texts)]))

    def _step_by_step(self, example: _Example) -> None:
        display = self._display
        for translation in self._translations(example):
            self._heading(f'Step 1 of a translation: parse "{example.sentence}"')
            tree = tfs.render(translation.parse, "tree", width=display.width, ascii_only=display.ascii_only, brief=True)
            self._drawing(tree)
            self._pieces(_compact(translation.parse.mrs))

            self._heading(f"Step 2: transfer, by the rules {', '.join(translation.reading.rules)}")
            rules = engine_of(self._translator(example.reverse).transfer)
            self._rule(rules.rules_named(example.name)[0])
            self._pieces(_compact(translation.mrs))

            self._heading("Step 3: generate")
            self._text(translation.text)

    def _rule(self, rule: CompiledRule) -> None:
        """As it runs from left to right: with the conditions of its source, and what its target does."""
        self._text(rule_title(rule))
        figure = figure_of(rule, brief=True)
        figure.title, figure.notes = "", []
        figure.captions = [caption for caption in figure.captions if not _is_for_the_way_back(str(caption[0]))]
        self._drawing(self._display.drawn(figure))

    # Writing

    def _spelt(self, text: str) -> str:
        return text.translate(_WITHOUT_UMLAUTS) if self._display.ascii_only else text

    def _heading(self, text: str) -> None:
        if self._has_begun:
            say("")
        self._has_begun = True
        say_heading(*filled(self._spelt(text).split(), self._display.width + len(_INDENT), gap=" "))

    def _text(self, text: str) -> None:
        """A line that is too long goes on below, further in."""
        for line in text.split("\n"):
            margin = line.removesuffix(line.lstrip())
            first, *others = line.split()
            self._pieces([margin + first, *others], margin)

    def _pieces(self, pieces: Iterable[str], margin: str = "") -> None:
        lines = filled(map(self._spelt, pieces), self._display.width, gap=" ", indent=margin + _INDENT)
        self._drawing("\n".join(lines))

    def _drawing(self, text: str) -> None:
        """What fits the width already. It may have colours."""
        self._display.emit("\n".join((_INDENT + line).rstrip() for line in self._spelt(text).split("\n")))


def _is_for_the_way_back(caption: str) -> bool:
    """By its first words. Conditions count on the side of the source, and all else on that of the target."""
    side, _, rest = caption.partition(": ")
    is_condition = rest.startswith(("if ", "or if ", "unless "))
    return side == ("right" if is_condition else "left")


def _with_context(example: _Example) -> str:
    return " ".join([example.sentence, *(f"[{fact}]" for fact in example.context)])


def _compact(mrs: MRS) -> list[str]:
    """The pieces of an MRS's line: each relation as `h1:suit(e2,x3)`, without the names of its roles."""
    relations = [f"{ep.label}:{ep.predicate.removesuffix('_rel')}({','.join(ep.args.values())})" for ep in mrs.rels]
    return ["MRS:", *relations]
