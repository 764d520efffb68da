"""What an [incr tsdb()] profile records of one item, in the form that PyDelphin takes from a processor."""

from __future__ import annotations

import time
from collections.abc import Callable
from itertools import islice
from typing import Any

from delphin.interface import Response, Result

import tfs
from tfs.chart._drawing import derivation_text
from tfs.chart._parses import Parses, no_parse
from tfs.chart._realisations import Realisations, no_realisation
from tfs.chart._result import Parse, Realisation
from tfs.mrs.codecs import encode

_FAILED = -1  # the readings of an item that ended in an error before it had any


def response(
    record: Callable[[Response, str], None], datum: str | None, keys: dict[str, Any] | None, grammar: str, task: str
) -> Response:
    """PyDelphin gives None for an item whose field is empty."""
    answer = new_response(datum or "", keys, grammar, task)
    start = time.thread_time()
    try:
        record(answer, datum or "")
    except tfs.Error as error:
        record_failure(answer, error)
    answer["tcpu"] = answer["total"] = round(1000 * (time.thread_time() - start))
    return answer


def new_response(datum: str, keys: dict[str, Any] | None, grammar: str, task: str = "parse") -> Response:
    run = {"run-id": 0, "application": f"tfs-toolkit {tfs.__version__}", "grammar": grammar}
    answer = Response(NOTES=[], WARNINGS=[], ERRORS=[], run=run, input=datum, task=task)
    if task == "parse":
        answer["surface"] = datum
    answer.update(results=[], readings=_FAILED)
    if keys is not None:
        answer["keys"] = keys
    return answer


def record_parses(answer: Response, parses: Parses, most: int | None) -> None:
    """The best few readings, and how many there are. If a limit is met on the way, those before it stay."""
    for number, parse in enumerate(islice(parses, most)):
        answer["results"].append(_result(number, parse))
        answer["readings"] = number + 1
    answer["readings"] = parses.count() if len(answer["results"]) == most else len(answer["results"])
    answer["WARNINGS"] += map(str, parses.warnings)
    if not answer["results"] and parses.unknown_words:
        answer["error"] = no_parse(parses)


def record_realisations(answer: Response, realisations: Realisations, most: int | None) -> None:
    """The best few. If a limit is met on the way, those before it stay."""
    for number, realisation in enumerate(islice(realisations, most)):
        answer["results"].append(Result(_result(number, realisation), surface=realisation.text))
        answer["readings"] = number + 1
    answer["readings"] = len(answer["results"])
    answer["WARNINGS"] += map(str, realisations.warnings)
    if not answer["results"]:
        answer["error"] = no_realisation(realisations)


def record_failure(answer: Response, error: tfs.Error) -> None:
    answer["ERRORS"].append(str(error))
    answer["error"] = str(error)


def _result(number: int, result: Parse | Realisation) -> Result:
    return Result(
        {
            "result-id": number,
            "derivation": derivation_text(result),
            "mrs": encode(result.mrs, "simplemrs"),
            "flags": [(":ascore", result.score)],
        }
    )
