"""Every bound on the work that a grammar or an input can ask for."""

from __future__ import annotations

from dataclasses import dataclass, fields

from tfs_base.arguments import expect
from tfs_base.errors import LimitError, UsageError
from tfs_base.text import printable


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Pass one to a loader to change a bound: `cuf_parser.load(path, limits=Limits(steps=10**7))`."""

    file_bytes: int = 256_000_000
    """The size of one grammar file, suite or input item."""
    include_depth: int = 64
    """Includes within includes, and templates within templates."""
    include_repeats: int = 1_000
    """Times that one file is included in a TDL grammar, an ACE configuration or an LKB script; uses of
    templates that one use leads to."""
    nesting: int = 50_000
    """Brackets within brackets in a term."""
    formula_nesting: int = 100
    """Alternations of `&` and `;` in one type."""
    solver_budget: int = 200_000
    """Conflicts or cases spent on one question about types."""
    nodes: int = 10_000_000
    """Nodes built during one unification, query or transfer."""
    steps: int = 200_000
    """Clauses tried for one solution, constraints brought into one unification, or choices for one cover."""
    matches: int = 500_000
    """Ways of pairing rules with relations that are tried in one stage of one input."""
    rounds: int = 200
    """Rounds of a nonterminal stage, or rules applied on one branch of a LOGON transfer."""
    relations: int = 10_000
    """Relations in an input or in what rules make of it."""
    readings: int = 10_000
    """Candidates discarded in a row while the next reading, or the generator's next sentence, is sought."""
    states: int = 5_000
    """Rule applications in one LOGON transfer."""
    scope_states: int = 1_000_000
    """Chart entries for the scopings of one MRS."""
    tokens: int = 250
    """Tokens in a sentence, before and after token mapping, or relations in an MRS to generate from."""
    edges: int = 300_000
    """Words and phrases built to parse one sentence, or to generate from one MRS."""
    chart_bytes: int = 1_500_000_000
    """The size of the structures of the words, phrases and trees for one sentence or MRS."""
    rule_chain: int = 40
    """Lexical rules on one word, or unary rules on one phrase."""
    candidates: int = 1_000
    """Parses and their transfer readings that are tried in a row while the next translation is sought."""
    regex_milliseconds: int = 1_000
    """Time for one regular expression of a rule on one predicate."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if not isinstance(value, int) or value < 1:
                raise UsageError(f"the limit {field.name} must be a whole number above 0, not {value!r}")


DEFAULT_LIMITS = Limits()


def exceeded(limits: Limits, name: str, culprit: str) -> LimitError:
    """The error for running past the limit `name`. `culprit` says what did so."""
    message = f"{culprit} (limit {name} = {getattr(limits, name):,}; raise it with --limit {name}=N or tfs.Limits)"
    return LimitError(printable(message), name)


def limits_or_default(limits: Limits | None) -> Limits:
    """What a caller's `limits=` stands for."""
    expect("limits", limits, Limits | None, "a tfs.Limits")
    return limits or DEFAULT_LIMITS
