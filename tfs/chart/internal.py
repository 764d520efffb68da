"""What `tfs.chart` offers the suites and the command. None of it is public."""

from tfs.chart._checking import chart_warnings
from tfs.chart._drawing import SIGN_FORMATS, TREE_FORMATS, as_data, derivation_text, labelled_tree, notebook_html
from tfs.chart._finding import Finder, Found, finder_for
from tfs.chart._parses import no_parse
from tfs.chart._phrases import Phrase, Phrases
from tfs.chart._processor import ChartProcessor, ready_grammar_of
from tfs.chart._realisations import no_realisation
from tfs.chart._responses import new_response, record_failure, record_parses, record_realisations
from tfs.chart._result import Result, found_by
from tfs.chart._tokens import YY_SOURCE
from tfs.mrs.codecs import encode

__all__ = [
    "SIGN_FORMATS",
    "TREE_FORMATS",
    "YY_SOURCE",
    "Finder",
    "Found",
    "Phrase",
    "Phrases",
    "as_data",
    "chart_warnings",
    "derivation_text",
    "finder_for",
    "further_files",
    "labelled_tree",
    "mrs_text",
    "new_response",
    "no_parse",
    "no_realisation",
    "notebook_html",
    "record_failure",
    "record_parses",
    "record_realisations",
    "rule_names",
]


def further_files(processor: ChartProcessor) -> list[str]:
    """Those that it has read or sought besides its grammar's own."""
    files = ready_grammar_of(processor).grammar.files
    return [*files.sources, *files.unreadable]


def mrs_text(result: Result, notation: str) -> str:
    """Its MRS in a codec's notation. Indexed MRS needs the SEM-I of the grammar that it came from."""
    forest, _reading = found_by(result)
    return encode(result.mrs, notation, forest.grammar.semi())


def rule_names(processor: ChartProcessor) -> list[str]:
    """Those of its rules for phrases, and then those of its lexical rules."""
    grammar = ready_grammar_of(processor).grammar
    return list(dict.fromkeys(rule.name for rule in [*grammar.rules, *grammar.lexical_rules]))
