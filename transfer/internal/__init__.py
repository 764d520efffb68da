"""What `transfer` offers the command. None of it is public."""

from transfer._batch import check_request
from transfer._compiled_rule import figure_of, overrides_of, rule_captions, rule_title
from transfer._engine import Absence, ListedRule, request_for
from transfer._inputs import as_mrs
from transfer._reading import no_reading, reading_figure, reading_notes
from transfer._transfer import engine_of

__all__ = [
    "Absence",
    "ListedRule",
    "as_mrs",
    "check_request",
    "engine_of",
    "figure_of",
    "no_reading",
    "overrides_of",
    "reading_figure",
    "reading_notes",
    "request_for",
    "rule_captions",
    "rule_title",
]
