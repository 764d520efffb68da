"""A CUF grammar's core, the compiler of its terms, and the sorts and rules that it holds. None of it is public."""

from tfs._cuf.cache import GrammarCache
from tfs._cuf.comments import comments_above, feature_comment
from tfs._cuf.compile import compile_terms
from tfs._cuf.core import CufCore, LabelledReader
from tfs._cuf.figures import goal_caption, sign_figure
from tfs._cuf.meanings import Junction, Meaning, Type
from tfs._cuf.recursion import analyse_recursion
from tfs._cuf.resolve import Resolver
from tfs._cuf.signs import (
    CONT,
    DTRS,
    ORTH,
    SIGN_KINDS,
    SPELLING_KINDS,
    TEXT,
    Change,
    NamedLetters,
    Replacement,
    Sign,
    SignStatement,
    SpellingStatement,
)
from tfs._cuf.solve import GoalSearch
from tfs._cuf.statements import (
    LISZT_FEATURES,
    RULE_KEYWORDS,
    RULE_TYPE,
    Condition,
    Element,
    LanguagePair,
    LinkDirective,
    OneWayDrop,
    PredicatePlace,
    RuleShape,
    RuleSide,
    RuleStatement,
    Settings,
)
from tfs._cuf.templates import (
    TYPE_OF,
    UNEQUAL,
    Definition,
    Goal,
    LoadedTemplate,
    Sort,
    Template,
    capture,
    clauses_behind,
)
from tfs._cuf.waiting import identity_of, inequalities_in, partial_solutions, waiting_sorts, whole_solutions
from tfs._cuf.words import words_calling, words_of_type

__all__ = [
    "CONT",
    "DTRS",
    "LISZT_FEATURES",
    "ORTH",
    "RULE_KEYWORDS",
    "RULE_TYPE",
    "SIGN_KINDS",
    "SPELLING_KINDS",
    "TEXT",
    "TYPE_OF",
    "UNEQUAL",
    "Change",
    "Condition",
    "CufCore",
    "Definition",
    "Element",
    "Goal",
    "GoalSearch",
    "GrammarCache",
    "Junction",
    "LabelledReader",
    "LanguagePair",
    "LinkDirective",
    "LoadedTemplate",
    "Meaning",
    "NamedLetters",
    "OneWayDrop",
    "PredicatePlace",
    "Replacement",
    "Resolver",
    "RuleShape",
    "RuleSide",
    "RuleStatement",
    "Settings",
    "Sign",
    "SignStatement",
    "Sort",
    "SpellingStatement",
    "Template",
    "Type",
    "analyse_recursion",
    "capture",
    "clauses_behind",
    "comments_above",
    "compile_terms",
    "feature_comment",
    "goal_caption",
    "identity_of",
    "inequalities_in",
    "partial_solutions",
    "sign_figure",
    "waiting_sorts",
    "whole_solutions",
    "words_calling",
    "words_of_type",
]
