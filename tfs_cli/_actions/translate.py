"""`tfs translate`: what is done with one sentence. `_batch` does the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import tfs
import transfer
from tfs.chart import Parse
from tfs.chart.internal import as_data
from tfs.mrs.codecs import Item
from tfs.mrs.elements import spell_relation
from tfs_cli._actions.parse import reading_sentence
from tfs_cli._actions.sentences import Report, SentenceFormat
from tfs_cli._actions.transfer import asker
from tfs_cli._batch.jobs import Message, Output, Verdict, item_name, result_name, run_job
from tfs_cli._batch.progress import count_lines
from tfs_cli._batch.workers import Workers
from tfs_cli._output import as_error, tell
from tfs_cli._session import Session
from tfs_cli._soundness import untold
from tfs_cli._status import NO
from transfer import Assumption, Transfer, Translation, Translations, Translator
from transfer.internal import check_request, engine_of, reading_notes, request_for
from transfer.internal.translation import language_of, no_translation, refused_at_the_end, search_of


class Side(NamedTuple):
    """The grammar that parses, or the one that generates."""

    grammar: str
    roots: Sequence[str]


def translator_for(
    session: Session, rules: Transfer, source: Side, target: Side, vpm: str | None, *, untriggered: bool
) -> Translator:
    """Its stages are the session's, so that each is made once and warns of its faults."""
    source_language = language_of("source", rules, session.sound_part(source.grammar))
    target_language = language_of("target", rules, session.sound_part(target.grammar))
    return transfer.translator(
        rules,
        source=session.parser(source.grammar, source_language, source.roots),
        target=session.generator(target.grammar, target_language, target.roots, untriggered=untriggered),
        vpm=vpm,
        encoding=session.encoding,
        limits=session.limits,
    )


@dataclass(kw_only=True)
class TranslateJob:
    """Translates one sentence, and writes up its translations."""

    translator: Translator
    notation: str
    strategy: str
    context: list[str]
    ask: Callable[[Assumption], bool | None] | None = None
    empty_words: int | None
    count: int | None  # of translations; None is all
    explain: bool
    format: SentenceFormat

    def __call__(self, number: int, item: Item) -> Iterator[Output]:
        report = Report(self.format, number, item.text, "translations")
        yield report.start()
        try:
            yield from self._outputs(self._translations(item), item, report)
        except Exception as raised:
            yield from report.failure(as_error(raised), item)
        yield from report.end()

    def _translations(self, item: Item) -> Translations:
        def evaluate(assumption: Assumption) -> bool | None:
            assert self.ask is not None
            _show_variable(assumption.variable, search_of(translations).current_parse)
            return self.ask(assumption)

        with reading_sentence(item):
            translations = self.translator.translate(
                item.text,
                notation=self.notation,
                empty_words=self.empty_words,
                strategy=self.strategy,
                context=self.context,
                evaluate=evaluate if self.ask else None,
            )
        return translations

    def _outputs(self, translations: Translations, item: Item, report: Report) -> Iterator[Output]:
        rank = 0
        last_errors = []
        try:
            for rank, translation in enumerate(islice(translations, self.count), 1):
                if self.format.is_json_record:
                    report.results.append(self._as_data(translation))
                else:
                    yield from self._written(translation, result_name(report.number, "translation", rank, self.count))
        except (tfs.GrammarError, tfs.LimitError) as error:  # what is known by now is still to be told
            last_errors.append(error)
        errors = [*translations.errors, *last_errors]
        yield from report.warnings(self._warnings(translations))
        subject = item_name(report.number, item.text if self.notation == "text" else None)
        if not rank:
            yield Verdict(NO)
        if self.explain and (text := refused_at_the_end(translations) if rank else translations.explain()):
            yield report.explanation(subject, text)
        elif not rank and (not errors or _has_other_cause(translations)):
            yield Message(f"{subject}: {no_translation(translations)}; --explain says why")
        for each in errors:
            yield from report.failure(each, item)

    def _written(self, translation: Translation, name: str) -> Iterator[Output]:
        yield from self.format.sentence(translation.realisation, name)
        notes = reading_notes(translation.reading)
        for line in notes.warnings if self.explain else notes.all():  # an explanation has the others
            yield Message(f"{name}: {line}")
        if self.explain:
            yield self.format.explanation(f"{name}:\n{translation.explain(ascii_only=self.format.display.ascii_only)}")

    def _as_data(self, translation: Translation) -> dict[str, object]:
        from tfs_cli._actions.transfer_json import reading_record  # it needs pydantic

        reading = reading_record(translation.reading, explain=self.explain, words=False)
        data: dict[str, object] = {
            "text": translation.text,
            "parse": as_data(translation.parse),
            "reading": reading.model_dump(exclude_unset=True),
            "realisation": as_data(translation.realisation),
        }
        return {**data, "explanation": translation.explain()} if self.explain else data

    def _warnings(self, translations: Translations) -> list[tfs.Diagnostic]:
        """The faults of the two grammars that the sentence met."""
        translator = self.translator
        warnings = untold(translator.parser.grammar, translations.warnings, translator.warnings)
        return untold(translator.generator.grammar, warnings)


def _has_other_cause(translations: Translations) -> bool:
    """Whether the best candidate failed for a reason that no error tells."""
    best = search_of(translations).best_failure()
    return best is not None and best.error is None


def _show_variable(variable: str, parse: Parse | None) -> None:
    """Before a question. The user gave a sentence, and hasn't seen its variables."""
    assert parse is not None
    relations = [ep for ep in parse.mrs.rels if variable in (ep.label, *ep.args.values())]
    if relations:
        spelt = ", ".join(spell_relation(ep.predicate, ep.label, ep.args) for ep in relations)
        tell(f"{parse.sentence.strip()}: {spelt}")


def translate_items(
    session: Session, job: TranslateJob, sentences: Sequence[str], file: str | None, workers: Workers, *, ask: bool
) -> int:
    """Faults in the options are raised before any input is read."""
    check_request(engine_of(job.translator.transfer), request_for(strategy=job.strategy, context=job.context))
    are_given = bool(sentences) and list(sentences) != ["-"]
    if ask:
        job.ask = asker(workers, from_stdin=are_given or not session.reads_standard_input(file))
    return run_job(
        job,
        session.sentences(sentences, file),
        job.format.display,
        workers,
        activity=None if ask else "translating",
        file=file,
        count=count_lines,
        layout=job.format.layout(job.count, is_alone=are_given and len(sentences) == 1),
    )
