"""LOGON's rules over MRSs, as the LKB or ACE applies them: for transfer, and for any other rules in that notation.

    geometry, warnings = rule_geometry(core)            where the grammar's rules keep the parts of an MRS
    rules = LogonRuleSet(core, geometry)                compile a TDL grammar's instances, and index them
    source = MrsConversion(mrs, rules)                  `source.start` is the MRS in the form that rules work on
    rule = rules.rule(rules.candidates(source.start)[0])
    for match in LogonMatcher(rule, source.start, rules.values).matches():
        source.to_mrs(rules.apply(rule, source.start, match))

`LogonSearch` applies all the rules in their order. `LogonSieve` leaves fewer candidates, by their variables.
"""

from tfs.mrs.logon._constants import Constant
from tfs.mrs.logon._conversion import MrsConversion
from tfs.mrs.logon._diagnosis import LogonDiagnosis, Subject
from tfs.mrs.logon._dialect import Dialect
from tfs.mrs.logon._match import LogonMatch, LogonMatcher
from tfs.mrs.logon._mrs import DistinctMrss, WorkingConstraint, WorkingMrs, WorkingRelation
from tfs.mrs.logon._plain_vpm import PlainVpm
from tfs.mrs.logon._rewrite import removed_constraints, removed_relations
from tfs.mrs.logon._rule import LogonPart, LogonPattern, LogonRule, LogonVariable, RelationOverride
from tfs.mrs.logon._rule_set import LogonRuleSet
from tfs.mrs.logon._search import LogonSearch, RuleUse, TransferState
from tfs.mrs.logon._settings import rule_geometry
from tfs.mrs.logon._sieve import LogonSieve
from tfs.mrs.logon._sorts import letter_subsumes
from tfs.mrs.logon._structures import logon_structure
from tfs.mrs.logon._values import REGEX_MARK, Description, Flag, Values
from tfs.mrs.logon._vpm import Vpm, check_vpm

__all__ = [
    "REGEX_MARK",
    "Constant",
    "Description",
    "Dialect",
    "DistinctMrss",
    "Flag",
    "LogonDiagnosis",
    "LogonMatch",
    "LogonMatcher",
    "LogonPart",
    "LogonPattern",
    "LogonRule",
    "LogonRuleSet",
    "LogonSearch",
    "LogonSieve",
    "LogonVariable",
    "MrsConversion",
    "PlainVpm",
    "RelationOverride",
    "RuleUse",
    "Subject",
    "TransferState",
    "Values",
    "Vpm",
    "WorkingConstraint",
    "WorkingMrs",
    "WorkingRelation",
    "check_vpm",
    "letter_subsumes",
    "logon_structure",
    "removed_constraints",
    "removed_relations",
    "rule_geometry",
]
