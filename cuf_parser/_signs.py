"""Words, rules, roots and labels, compiled against the finished signature and sorts.

    rule subject_head := head_feature_principle & DTRS: [S, SUBJ: [S]].

A statement's goals are solved now, but for those of a rule that wait for its daughters. From each solution, what is the
chart's business is then taken out, as `tfs.internal.cuf.Sign` says.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import product
from math import prod

from cuf_parser._compiling import diagnostics_of, template_of
from cuf_parser._spellings import SpellingReader
from cuf_parser._tree import EntrySyntax, Statement
from hierarchies.internal import BOTTOM
from tfs import UnificationError
from tfs.internal import Restrictor, Workspace, members, nodes_of, route, spell_path
from tfs.internal.cuf import (
    CONT,
    DTRS,
    ORTH,
    SIGN_KINDS,
    SPELLING_KINDS,
    TEXT,
    Change,
    CufCore,
    Junction,
    Meaning,
    Resolver,
    Sign,
    SignStatement,
    SpellingStatement,
    Template,
    Type,
    capture,
    clauses_behind,
    identity_of,
    partial_solutions,
    whole_solutions,
)
from tfs_base.errors import Diagnostic, GrammarError, LimitError
from tfs_base.suggestions import suggestion

_LISZT = "LISZT"
_HCONS = "HCONS"
_NEEDED_FEATURES = {ORTH, DTRS, CONT, _LISZT, _HCONS, "ORTH_SUFFIX"}
_RULE_KINDS = ("rule", "lexical")
_MOST_SPELLINGS = 200  # of one solution

_OWN_RELATIONS = "the chart gathers the relations and qeqs; to see a relation, share it with a feature such as KEY"
_HINTS = {
    ORTH: "the chart joins the words; to select a word, give it a feature such as FORM",
    DTRS: "a finished phrase has no daughters; pass up what is needed in a feature",
    _LISZT: _OWN_RELATIONS,
    _HCONS: _OWN_RELATIONS,
}


def compile_signs(
    core: CufCore, statements: list[Statement], *, names_only: bool, sorts_are_sound: bool
) -> list[Diagnostic]:
    """Fill in the core's signs and spellings. Returns the faults that were found."""
    entries = [(each.body, each) for each in statements if isinstance(each.body, EntrySyntax)]
    if not entries:
        return []
    errors = [_unknown_kind(entry, statement) for entry, statement in entries if not _is_well_formed(entry)]
    entries = [(entry, statement) for entry, statement in entries if _is_well_formed(entry)]
    if entries and not core.hierarchy.feature_ids.keys() >= _NEEDED_FEATURES:
        _entry, first = entries[0]
        hint = "begin the grammar with `:- use(grammar).`"
        return [*errors, first.location.error("words and rules need the vocabulary of signs", hint=hint)]
    entries.sort(key=lambda each: each[0].kind != "letters")  # an affix may use a set that is written after it
    for entry, statement in entries:
        try:
            _EntryCompiler(core, entry, statement).compile(names_only=names_only, sorts_are_sound=sorts_are_sound)
        except (GrammarError, UnificationError) as error:
            errors += diagnostics_of(error, statement, entry.name)
        except LimitError as error:
            errors.append(statement.location.error(f"{entry.name} can't be solved: {error}"))
    core.languages_with_signs = list(dict.fromkeys(each.language for each in core.signs if each.language))
    return errors


def _is_well_formed(entry: EntrySyntax) -> bool:
    return entry.kind in SIGN_KINDS + SPELLING_KINDS and len(entry.keywords) == 1


def _unknown_kind(entry: EntrySyntax, statement: Statement) -> Diagnostic:
    kinds = SIGN_KINDS + SPELLING_KINDS
    if entry.kind in kinds:
        return statement.location.error(f"{entry.kind} takes one name", hint="quote a name that has a space in it")
    hint = suggestion(entry.kind, kinds) or "a transfer rule has lists, as in `name := [a] -> [b].`"
    return statement.location.error(f"a term can't be defined as `{entry.kind} {entry.name}`", hint=hint)


class _EntryCompiler:
    """Compiles one statement, and adds it to its grammar."""

    def __init__(self, core: CufCore, entry: EntrySyntax, statement: Statement) -> None:
        self._core = core
        self._signature = core.hierarchy
        self._features = core.hierarchy.feature_ids
        self._entry = entry
        self._statement = statement

    def compile(self, *, names_only: bool, sorts_are_sound: bool) -> None:
        core = self._core
        entry = self._entry
        language = self._statement.language
        location = self._statement.location
        resolver = Resolver(core, self._statement.origin, [entry.value])
        template = template_of(core, resolver, {"": self._meaning(resolver)}, names_only=names_only)
        if template.goals and not sorts_are_sound:
            raise GrammarError([])  # their faults have been reported
        solutions = (partial_solutions if entry.kind in _RULE_KINDS else whole_solutions)(core, template)
        if not solutions:
            raise core.failure(template)
        space = core.tables.acquire()
        solutions = [each for solution in solutions for each in self._with_strings_chosen(space, solution)]
        reader = SpellingReader(core, space, entry, self._statement)
        if entry.kind in SPELLING_KINDS:
            strings = dict.fromkeys(reader.declared(each.instantiate(space).parts[0]) for each in solutions)
            core.spellings.append(SpellingStatement(entry.kind, entry.name, language, location, list(strings)))
        else:
            core.signs.append(self._sign_statement(space, reader, solutions))
        core.tables.release(space)

    def _meaning(self, resolver: Resolver) -> Meaning:
        value = self._entry.value
        meaning = resolver.resolve(value, self._statement.language)
        sign = self._core.formula("sign", None)
        if self._entry.kind in SPELLING_KINDS or sign is None:
            return meaning
        return Junction("&", [Type(sign, value.at), meaning], value.at)

    def _with_strings_chosen(self, space: Workspace, solution: Template) -> Iterator[Template]:
        """`"grey" ; "gray"` is one type. In a spelling, each of its strings makes a solution."""
        parts, variables, goals = solution.instantiate(space)
        spelling = parts[0] if self._entry.kind in SPELLING_KINDS else space.arc(parts[0], self._features[ORTH])
        choices = {}
        for node in space.reachable([spelling]) if spelling else ():
            type_ = space.type_of(node)
            is_open = not space.arcs(node) and not self._signature.constant(type_)
            if is_open and (strings := self._signature.constants_of(type_, _MOST_SPELLINGS)):
                choices[node] = sorted(strings, key=self._place_in_statement)
        if not choices:
            yield solution
            return
        if prod(map(len, choices.values())) > _MOST_SPELLINGS:
            raise self._error(f"{self._entry.name} has more than {_MOST_SPELLINGS} spellings")
        for types in product(*choices.values()):
            mark = space.mark()
            for node, type_ in zip(choices, types, strict=True):
                space.narrow(node, type_)
            chosen = capture(space, parts, variables, goals)
            space.undo(mark)
            if chosen is not None:
                yield chosen

    def _place_in_statement(self, type_: int) -> tuple[int, str]:
        """Strings keep the order in which they are written, since a generator will prefer the first."""
        name = self._signature.name(type_)
        return self._statement.text().find(name), name

    def _error(self, problem: str, hint: str = "") -> GrammarError:
        return GrammarError(self._statement.location.error(problem, hint=hint))

    def _sign_statement(self, space: Workspace, reader: SpellingReader, solutions: list[Template]) -> SignStatement:
        """Solutions that differ only in their affixes are one rule with several patterns."""
        signs: dict[Hashable, Sign] = {}
        changes: dict[Hashable, dict[Change, None]] = {}
        for solution in solutions:
            sign, change = self._taken_apart(space, reader, solution)
            identity = (identity_of(sign.template), sign.arity, sign.spelling, sign.pattern, sign.marks)
            signs.setdefault(identity, sign)
            changes.setdefault(identity, {})[change] = None
        first, *others = changes.values()
        affixes = () if set(first) == {Change()} else tuple(first)
        if any(other.keys() != first.keys() for other in others) or self._has_namesake_spelt_otherwise(affixes):
            problem = f"the alternatives of {self._entry.name} differ both in their affixes and in their signs"
            raise self._error(problem, "write a lexical rule with a name of its own for each form")
        kind, name = self._entry.kind, self._entry.name
        statement = self._statement
        return SignStatement(kind, name, statement.language, statement.location, list(signs.values()), affixes)

    def _has_namesake_spelt_otherwise(self, affixes: tuple[Change, ...]) -> bool:
        if self._entry.kind != "lexical":
            return False
        language = self._statement.language
        for other in self._core.signs:
            shares_language = language is None or other.language in (None, language)
            is_namesake = other.kind == "lexical" and other.name == self._entry.name and shares_language
            if is_namesake and set(other.changes) != set(affixes):
                return True
        return False

    # One solution

    def _taken_apart(self, space: Workspace, reader: SpellingReader, solution: Template) -> tuple[Sign, Change]:
        kind = self._entry.kind
        (sign,), _variables, goals = solution.instantiate(space)
        content = space.arc(sign, self._features[CONT])
        owners = {}  # for each feature that is taken out, the one node that may have it
        if kind in ("word", "lexical") or (kind != "label" and self._is_punctuated(space, sign)):
            owners[ORTH] = sign
        if kind in _RULE_KINDS:
            owners[DTRS] = sign
        if kind not in ("root", "label"):
            owners[_LISZT] = owners[_HCONS] = content
        self._check_owners(space, sign, owners)
        self._check_waiting_goals(solution)

        daughters = self._daughters(space, sign)
        relations = self._members(space, content, _LISZT, "relation") + self._members(space, content, _HCONS, "qeq")
        orth = reader.orth(space.arc(sign, self._features[ORTH]))
        variables = {TEXT: orth.text} if orth.text else {}
        without = Restrictor((), [self._features[name] for name in _HINTS])
        template = capture(space, [sign, *daughters, *relations], variables, goals, without)
        if template is None:
            raise self._error(f"nothing satisfies {self._entry.name} with signs as daughters and relations in {_LISZT}")
        return Sign(template, len(daughters), solution, orth.tokens, orth.pattern, orth.marks), orth.change

    def _is_punctuated(self, space: Workspace, sign: int) -> bool:
        orth = space.arc(sign, self._features[ORTH])
        return bool(orth and "ORTH_MARKS" in self._features and space.arc(orth, self._features["ORTH_MARKS"]))

    def _check_owners(self, space: Workspace, sign: int, owners: dict[str, int]) -> None:
        came_from = space.reachable([sign])
        for name, hint in _HINTS.items():
            feature = self._features[name]
            owner = owners.get(name)
            for node in came_from:
                if node != owner and space.own_arc(node, feature):
                    path = spell_path(self._signature, [*route(came_from, space.find(sign), node), feature])
                    raise self._error(f"{self._entry.kind} {self._entry.name} can't constrain {path}", hint)

    def _check_waiting_goals(self, solution: Template) -> None:
        for sort, clause in clauses_behind(solution.goals):
            used = {feature for node in nodes_of(clause.graph).values() for feature in node.arcs}
            for name, hint in _HINTS.items():
                if self._features[name] in used:
                    problem = f"{sort.name} waits for the daughters of {self._entry.name}, so it can't constrain {name}"
                    raise self._error(problem, hint)

    def _daughters(self, space: Workspace, sign: int) -> list[int]:
        daughters = self._members(space, sign, DTRS, "sign")
        if self._entry.kind == "lexical" and len(daughters) > 1:
            raise self._error(f"the lexical rule {self._entry.name} has more than one daughter")
        return daughters

    def _members(self, space: Workspace, node: int, name: str, type_name: str) -> list[int]:
        """Those of a feature's list, each narrowed to a type. A qeq may also stand among the relations."""
        value = node and space.arc(node, self._features[name])
        if not value:
            return []
        found = members(space, value)
        if found is None:
            hint = "give each length that is meant, as in `Rest & ([] ; [_] ; [_, _])`"
            problem = f"the {name} of {self._entry.name} must be a list whose length is known"
            raise self._error(problem, hint if name == DTRS else "list just its own; the chart adds the daughters'")
        wanted = self._signature.lookup(type_name) or BOTTOM
        qeq = self._signature.lookup("qeq") or BOTTOM
        for member in found:
            type_ = space.type_of(member)
            if not (name == _LISZT and self._signature.subsumes(qeq, type_)) and not space.narrow(member, wanted):
                word = self._signature.name(type_)
                raise self._error(f"the {name} of {self._entry.name} holds {word}, which is no {type_name}")
        return found
