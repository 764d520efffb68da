"""What commands share: options for reading, and the grammar. A shell keeps one session for many commands.

The readers of grammars, rules and MRSs are imported on first use, since no command needs all and `--help` needs none.
"""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields, replace
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import tfs
from tfs_base.files import ADDED
from tfs_base.suggestions import suggestion
from tfs_cli._output import tell
from tfs_cli._phrases import BoundTerm, LastParse, bound
from tfs_cli._soundness import errors_of, require_sound, untold, warn_of_errors

if TYPE_CHECKING:
    from tfs.chart import Generator, Parser
    from tfs.chart.internal import Phrases
    from tfs.mrs.codecs import Item
    from tfs.mrs.items import Frame
    from transfer import Transfer

T = TypeVar("T")

_STDIN = "<stdin>"


class TransferKey(NamedTuple):
    """What compiled rules were made from."""

    digest: str  # of the grammar
    reverse: bool
    languages: str | None


class ChartKey(NamedTuple):
    """What a parser or a generator was asked for with."""

    grammar: str
    language: str | None
    roots: tuple[str, ...]
    limits: tfs.Limits
    untriggered: bool = False


class Session:
    def __init__(self) -> None:
        self.limits = tfs.Limits()
        self.encoding: str | None = None
        self.typed: str | None = None  # at a shell's prompt, what stands for standard input
        self.values: dict[str, tfs.FeatureStructure] = {}  # of a shell's `let` names
        self._grammars: dict[str, tfs.Grammar] = {}
        self._transfers: dict[TransferKey, Transfer] = {}
        self._parsers: dict[ChartKey, Parser] = {}
        self._generators: dict[ChartKey, Generator] = {}
        self._told: set[tfs.Diagnostic] = set()  # by those two
        self._last_parse: LastParse | None = None
        self._phrases: Phrases | None = None  # those of the last parse, once one has been named

    def configure(self, encoding: str | None, limits: Sequence[str]) -> None:
        """Take in `--encoding` and each `--limit`."""
        if encoding:
            self.encoding = encoding
        for setting in limits:
            self.limits = _with_limit(self.limits, setting)

    # Grammars

    def _load(self, name: str, added: str = "") -> tfs.Grammar:
        """A grammar with any `added` statements or, if it has errors, its sound part."""
        from cuf_parser.internal import LenientFiles, grammar_file, read_grammar

        files = LenientFiles(limits=self.limits, encoding=self.encoding, snapshot={ADDED: added} if added else None)
        return read_grammar(grammar_file(name), files).grammar

    def _loaded(self, name: str) -> tfs.Grammar:
        if name not in self._grammars:
            self._grammars[name] = self._load(name)
        return self._grammars[name]

    def grammar(self, name: str) -> tfs.Grammar:
        """The grammar with a path or a bundled name, which must have no errors. It is loaded once."""
        grammar = self._loaded(name)
        require_sound(grammar)
        return grammar

    def sound_part(self, name: str) -> tfs.Grammar:
        """The same, for a command that can work round errors. They are warned of when the grammar is loaded."""
        is_new = name not in self._grammars
        grammar = self._loaded(name)
        if is_new:
            warn_of_errors(name, errors_of(grammar))
        return grammar

    def transfer(self, name: str, reverse: bool = False, languages: str | None = None) -> Transfer:
        """A grammar's rules, compiled once for each direction. `languages` is the text of `--languages`."""
        import transfer

        pair = _language_pair(languages) if languages else None
        grammar = self.grammar(name)
        key = TransferKey(grammar.digest, reverse, languages)
        if key not in self._transfers:
            self._transfers[key] = transfer.load(grammar, reverse=reverse, languages=pair)
            for warning in self._transfers[key].warnings:
                tell(str(warning))
        return self._transfers[key]

    def parser(self, name: str, language: str | None = None, roots: Sequence[str] = ()) -> Parser:
        """A parser for a grammar's sound part. It is made once, and then warns of what it does without."""
        from tfs.chart import Parser

        grammar = self.sound_part(name)
        key = ChartKey(name, language, tuple(roots), self.limits)
        if key not in self._parsers:
            limits = None if self.limits == grammar.limits else self.limits
            self._parsers[key] = Parser(grammar, language=language, roots=roots or None, limits=limits)
            self._warn(grammar, self._parsers[key].warnings)
        return self._parsers[key]

    def generator(
        self, name: str, language: str | None = None, roots: Sequence[str] = (), *, untriggered: bool = False
    ) -> Generator:
        """A generator, in the same way."""
        from tfs.chart import Generator

        grammar = self.sound_part(name)
        key = ChartKey(name, language, tuple(roots), self.limits, untriggered)
        if key not in self._generators:
            limits = None if self.limits == grammar.limits else self.limits
            self._generators[key] = Generator(
                grammar, language=language, roots=roots or None, untriggered=untriggered, limits=limits
            )
            self._warn(grammar, self._generators[key].warnings)
        return self._generators[key]

    def _warn(self, grammar: tfs.Grammar, warnings: Sequence[tfs.Diagnostic]) -> None:
        """A grammar's parser and its generator may well do without the same things."""
        for warning in untold(grammar, warnings, self._told):
            tell(str(warning))
        self._told.update(warnings)

    # Terms and inputs

    def expanded(self, term: str) -> str:
        """A term as the grammar is to read it. A shell puts in the values of its `let` names."""
        return term

    def bound(self, grammar_name: str, term: str) -> BoundTerm:
        """The same, with the phrases that it names."""
        return bound(self.sound_part(grammar_name), self.expanded(term), lambda: self.phrases(grammar_name))

    def note_parse(self, parse: LastParse | None) -> None:
        self._last_parse = parse
        self._phrases = None

    def phrases(self, grammar_name: str) -> Phrases:
        """Those of the last parse."""
        from tfs.chart.internal import Phrases

        if self._last_parse is None:
            raise tfs.UsageError(
                "there is no parse to take phrases from; give --parse SENTENCE, or parse one in the shell"
            )
        if self._phrases is None:
            sentence, language, roots, notation, readings = self._last_parse
            parses = self.parser(grammar_name, language, roots).parse(sentence, notation=notation)
            self._phrases = Phrases(parses, readings)
        return self._phrases

    def items(self, file: str | None, notation: str | None, default: str) -> Iterator[Item]:
        """The inputs in a command's FILE, lazily. They are in the `default` notation if nothing else tells."""
        from tfs.mrs.items import items

        return self._read(items, file, notation, default)

    def framed_items(self, file: str | None, notation: str | None, default: str) -> Iterator[Item | Frame]:
        """The same, with the frames that a parser put round them."""
        from tfs.mrs.items import framed_items

        return self._read(framed_items, file, notation, default)

    def items_in_own_frames(self, file: str | None, notation: str | None, default: str) -> Iterator[Item | Frame]:
        """The same, with the frames only if they are those of `tfs parse`."""
        from tfs.mrs.items import items_in_own_frames

        return self._read(items_in_own_frames, file, notation, default)

    def _read(
        self, read: Callable[..., Iterator[T]], file: str | None, notation: str | None, default: str
    ) -> Iterator[T] | Iterator[Item]:
        from tfs.mrs.codecs import INPUTS, notation_named

        if notation:
            notation = notation_named("mrsjson" if notation == "json" else notation, INPUTS)
        if file is not None and names_profile(file):
            from tfs.mrs.profiles import profile_items

            return profile_items(file, notation, self.encoding, self.limits)
        return read(*self._text_of(file), notation, default, self.limits)

    def sentences(self, given: Sequence[str], file: str | None) -> Iterator[Item]:
        """The sentences that were `given` as arguments, or else those of a file or a profile, lazily."""
        from tfs.mrs.codecs import Item
        from tfs.mrs.sentences import sentence_items

        if given and list(given) != ["-"]:
            return (Item(sentence, "text", "<arguments>", place) for place, sentence in enumerate(given, 1))
        if file is not None and file != "-":
            from tfs.mrs.profiles import profile_sentences, skeleton_of

            if folder := skeleton_of(file):
                return profile_sentences(folder, self.encoding, self.limits)
        return sentence_items(*self._text_of(file), self.limits)

    def _text_of(self, file: str | None) -> tuple[Iterable[str], str]:
        """The lines of a FILE, and what messages call it."""
        if file is not None and file != "-":
            return self._lines(file), file
        if self.typed is not None:
            return io.StringIO(self.typed), "<input>"
        return self._lines(_STDIN), _STDIN

    def reads_standard_input(self, file: str | None) -> bool:
        """Whether that is where `items` takes a FILE's inputs from."""
        return file in (None, "-") and self.typed is None

    def _lines(self, name: str) -> Iterator[str]:
        from tfs.mrs.items import lines_of

        is_stdin = name == _STDIN
        try:
            with open(sys.stdin.fileno() if is_stdin else name, "rb", closefd=not is_stdin) as stream:
                yield from lines_of(stream, name, self.encoding, self.limits)
        except (OSError, AttributeError) as error:  # a closed standard input is None
            reason = getattr(error, "strerror", "it is closed")
            raise tfs.GrammarError(tfs.Diagnostic(f"can't read {name}: {reason}", name)) from None


def names_profile(file: str | None) -> bool:
    """Whether a command's FILE stands for the results in a profile."""
    if file is None or file == "-":
        return False
    from tfs.mrs.profiles import is_profile

    return os.path.isdir(file) or is_profile(file)


def _with_limit(limits: tfs.Limits, setting: str) -> tfs.Limits:
    """Limits with one changed, as `--limit` says. A `-` counts as `_`, and digits may be grouped with it.

    >>> _with_limit(tfs.Limits(), "include-depth=1_000").include_depth
    1000
    """
    names = [field.name for field in fields(tfs.Limits)]
    name, _, number = setting.replace("-", "_").partition("=")
    digits = number.replace("_", "")
    usage = f"--limit takes NAME=NUMBER, not {setting}"
    if name not in names:
        hint = suggestion(name, names) or f"the limits are {', '.join(names)}"
        raise tfs.UsageError(f"{usage}; {hint}")
    if not digits.isdecimal():
        raise tfs.UsageError(usage)
    return replace(limits, **{name: int(digits)})


def _language_pair(languages: str) -> tuple[str, str]:
    source, comma, target = languages.partition(",")
    if not comma:
        raise tfs.UsageError("--languages takes SOURCE,TARGET")
    return source, target
