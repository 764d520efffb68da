"""A grammar written in CUF: a signature, sorts, transfer rules, and words and phrase rules."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING, TypeVar

from hierarchies.internal import TOP, Signature, conjuncts, spell_feature
from tfs._backend import Workspace
from tfs._clashes import Clash, UnificationError, construct
from tfs._core import Given, Loader
from tfs._cuf.cache import GrammarCache
from tfs._cuf.compile import compile_terms
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.references import as_daughter, as_template, bind_references, signs_named, without_waiting_goals
from tfs._cuf.resolve import Resolver
from tfs._cuf.signs import Sign, SignStatement, SpellingStatement
from tfs._cuf.solve import GoalSearch
from tfs._cuf.statements import RuleStatement, Settings
from tfs._cuf.syntax import Name, Operation, Predication, Reference, Term, subterms, variables_in
from tfs._cuf.templates import Sort, Template
from tfs._cuf.waiting import inequalities_in, waiting_sorts
from tfs._structure import FeatureStructure
from tfs._types import declared_name
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.files import Files
from tfs_base.limits import Limits
from tfs_base.suggestions import unknown

if TYPE_CHECKING:
    from tfs._cuf.settle import Settler

T = TypeVar("T")

# The parsers, which lie in a package above this one
TermReader = Callable[[Location, Limits], Term]
LabelledReader = Callable[[Location, Limits], list[Predication]]

_DECLARATIONS_CITED = 20  # of one feature, in a clash
_REPEATS = 100  # equal solutions that `term` reads past in search of a different one


class CufCore(CufNamespace):
    """It is made from a finished signature. The loader then fills in the rest."""

    FILLED_BY_LOADER = ("sorts", "rules", "signs", "spellings", "languages_with_signs")

    notation = "cuf"
    cache: GrammarCache | None = None  # only a large grammar has one

    def __init__(
        self,
        name: str,
        signature: Signature,
        settings: Settings,
        files: Files,
        loader: Loader,
        reader: TermReader,
        labelled_reader: LabelledReader,
    ) -> None:
        super().__init__(name, signature, settings, files, loader)
        self.reader = reader
        self.labelled_reader = labelled_reader
        self.rules: list[RuleStatement] = []
        self.signs: list[SignStatement] = []
        self.spellings: list[SpellingStatement] = []
        self.languages_with_signs: list[str] = []

    def cached(self, name: str, make: Callable[[], T], given: Sequence[object] = ()) -> T:
        """What `make` works out from the grammar alone. If the grammar is cached, so is that, under this name.

        It may refer to the grammar and to the `given` objects, and hold whatever `tfs_base.store` takes. That includes
        graphs and the numbers of types and of declared features, but not the numbers that `any_feature` makes up.
        """
        return self.cache.product(name, make, given) if self.cache else make()

    def catch_up(self, work: Callable[[CufCore], object]) -> None:
        """Call this after some work that asks `cached`. If an input has kept that out of the cache, a twin repeats it.

        So a program that parses a sentence before it loads the transfer rules has a quick second start too.
        """
        if self.cache is None or not self.cache.is_behind:
            return
        self.cache.is_behind = False
        texts = {name: source.text for name, source in self.files.sources.items()}
        files = type(self.files)(limits=self.limits, encoding=self.files.encoding, snapshot=texts)

        def new_core(signature: Signature, settings: Settings) -> CufCore:
            return CufCore(self.name, signature, settings, files, self._loader, self.reader, self.labelled_reader)

        if restored := GrammarCache.restore(self.name, files, new_core):
            twin, cache = restored
            twin.cache = cache
            work(twin)

    # Terms

    def term(self, text: str, given: Given | None = None) -> FeatureStructure:
        start = self.start_of(text)
        return self.only(self._query(self._read(start, given), start), start)

    def unifications(self, texts: Sequence[str], given: Given) -> Iterator[FeatureStructure]:
        """They are one query, so one term can choose among another's alternatives, or give its goals their input."""
        if len(texts) > 1:
            texts = [f"({text.strip().removesuffix('.')})" for text in texts]
        start = self.start_of(" & ".join(texts))
        query = self._read(start, given)
        if len(texts) > 1 and isinstance(query, Operation):
            for primes, term in enumerate(query.parts):
                for variable in variables_in(term):
                    variable.name += "'" * primes
        template = self._query(query, start)
        solutions = GoalSearch(self, template).structures()
        first = next(solutions, None)
        if first is None:
            raise self.failure(template)
        return chain([first], solutions)

    def term_in(self, text: str, language: str | None) -> FeatureStructure:
        """The one solution of a term whose names are those of a language."""
        start = self.start_of(text)
        template = self.compile(self.reader(start, self.limits), start, language)
        return self.only(template, start)

    def solve(self, text: str, given: Given | None = None) -> Iterator[FeatureStructure]:
        start = self.start_of(text)
        try:
            template = self._query(self._read(start, given), start)
        except UnificationError:
            return iter(())
        return GoalSearch(self, template).structures()

    def _read(self, start: Location, given: Given | None) -> Term:
        term = self.reader(start, self.limits)
        if "@" in start.source.text:
            bind_references(term, given or {})
        return term

    def _query(self, term: Term, start: Location) -> Template:
        """A user's term, compiled. If it names a rule whose goals wait for daughters, its own goals may wait too."""
        template = self.compile(term, start, None)
        if not template.goals:
            return template
        named = [each for part in subterms(term) if isinstance(part, Reference) for each in self.referents(part)]
        return without_waiting_goals(self, template) if any(map(waiting_sorts, named)) else template

    def languages(self) -> list[str]:
        return sorted({*self.languages_with_signs, *self.settings.owners.values(), *chain(*self.settings.pairs)})

    def reference_to(self, name: str) -> str:
        return f"@{spell_feature(name)}"  # as a feature may, it can begin with a capital

    def referents(self, reference: Reference) -> list[Template]:
        templates = self._whole_referents(reference)
        return [as_daughter(self, each) for each in templates] if reference.is_daughter else templates

    def _whole_referents(self, reference: Reference) -> list[Template]:
        """A word or a phrase rule wins over a transfer rule of its name."""
        if reference.structure is not None:
            return [as_template(reference.structure)]
        if signs := signs_named(self.signs, reference.text, reference.language):
            return signs
        rule = self.named.get(reference.text)
        if isinstance(rule, RuleStatement) and reference.language is None:
            return [as_template(self.rule_structure(solution)) for solution in rule.solutions]
        return []

    def compile(self, term: Term, start: Location, language: str | None) -> Template:
        """A template whose one part is the term. A bad name is a GrammarError, and a clash a UnificationError."""
        resolver = Resolver(self, start, [term], self.named)
        meaning = resolver.resolve(term, language)
        if resolver.errors:
            raise GrammarError(resolver.errors)
        return compile_terms(self, start, {"": meaning})

    def only(self, template: Template, start: Location) -> FeatureStructure:
        """The template's solution. It is an error if it has none, or two that differ."""
        solutions = GoalSearch(self, template).structures()
        first = next(solutions, None)
        if first is None:
            raise self.failure(template)
        if any(other != first for other in islice(solutions, _REPEATS)):
            hint = "use Grammar.solve or tfs solve"
            raise GrammarError(start.error("this term has more than one solution", hint=hint))
        return first

    def failure(self, template: Template) -> UnificationError:
        """Why a template has no solution."""
        from tfs._cuf.failure import why_unsolvable  # most commands never need it, and start sooner without it

        return why_unsolvable(self, template)

    # Named terms and rules

    @cached_property
    def named(self) -> dict[str, Sort | RuleStatement | SignStatement]:
        """The sorts without arguments, the transfer rules, and the signs. Of two with one name, the first has it."""
        named: dict[str, Sort | RuleStatement | SignStatement] = {}
        for (name, arity), sort in self.sorts.items():
            if arity == 0:
                named[name] = sort
        for rule in self.rules:
            named.setdefault(rule.name, rule)
        for statement in self.signs:
            named.setdefault(statement.name, statement)
        return named

    @property
    def instances(self) -> tuple[str, ...]:
        return tuple(self.named)

    @property
    def has_rules(self) -> bool:
        return bool(self.rules)

    def lookup(self, name: str) -> FeatureStructure:
        if name in self.named:
            return self.instance(name)
        if "&" in name and self.hierarchy.declared(name) is None:
            declared_name(self, name)  # which says why it is no type, if it isn't
            return self.term(" & ".join(map(self.hierarchy.spell, conjuncts(self.hierarchy, name))))
        if name not in self.grammar.types:
            raise unknown("type, term or rule", str(name), [*self.grammar.types, *self.named])
        return self.term(self.hierarchy.spell(name))

    def instance(self, name: str) -> FeatureStructure:
        found = self.named.get(name)
        if found is None:
            raise unknown("named term or rule", str(name), self.named)
        if isinstance(found, RuleStatement):
            return self.rule_structure(found.solutions[0])
        if isinstance(found, SignStatement):
            return self.sign_structure(found.solutions[0])
        assert found.location  # only nameless and built-in sorts have none
        template = self.compile(Name(name, at=0), found.location, None)
        return self.only(template, found.location)

    def docstring(self, name: str, *, instance: bool = False) -> str:
        from tfs._cuf.comments import comments_above, type_comment  # few commands need them

        if not instance and self.hierarchy.declared(name) is not None:
            return type_comment(self, name)
        sorts = [sort for (full_name, _arity), sort in self.sorts.items() if name in (full_name, sort.name)]
        places = [sort.location for sort in sorts if sort.location]
        places += [clause.start.plus(clause.value.at) for sort in sorts for clause in sort.definitions]
        if not places and name in self.named:
            places = [place] if (place := self.named[name].location) else []
        return comments_above(places)

    def sign_structure(self, sign: Sign) -> FeatureStructure:
        """A word or a phrase rule as it was written, with its sorts solved."""
        pairs: list[tuple[int, int]] = []

        def fill(space: Workspace) -> int:
            (root,), _variables, goals = sign.written.instantiate(space)
            pairs.extend(inequalities_in(goals))
            return root

        return construct(self, fill, pairs=pairs)

    def rule_structure(self, template: Template) -> FeatureStructure:
        """A rule as one structure, with a feature for each of its liszts."""

        def fill(space: Workspace) -> int:
            root = space.leaf(TOP)
            liszts = template.instantiate(space).parts
            for feature, liszt in zip(self.settings.rule_features, liszts, strict=False):
                space.unify(space.extend(root, feature), liszt)
            return root

        return construct(self, fill)

    # What the kernel asks

    @cached_property
    def _settler(self) -> Settler:
        from tfs._cuf.settle import Settler  # most grammars never need it, and start sooner without it

        return Settler(self.hierarchy)

    def settle(self, space: Workspace, roots: list[int]) -> bool:
        return self._settler.settle(space, roots) is None

    def is_decided(self, node_type: int, feature: int, value_type: int) -> bool:
        return self._settler.is_decided(node_type, feature, value_type)

    def unfreezable(self, space: Workspace, roots: list[int], path_to: Callable[[int], str]) -> list[Clash]:
        conflict = self._settler.settle(space, roots)
        if conflict is None:
            return []
        signature = self.hierarchy
        reasons = (
            *self._cite_declarations(conflict.features),
            *signature.why_disjoint(conflict.found, conflict.wanted),
        )
        found = signature.name(conflict.found)
        wanted = signature.name(conflict.wanted)
        return [Clash(path_to(conflict.node), found, wanted, reasons)]

    def _cite_declarations(self, features: list[int]) -> Iterator[Diagnostic]:
        for feature in features:
            name = self.hierarchy.features[feature]
            for declaration in self.hierarchy.axioms.declarations[name][:_DECLARATIONS_CITED]:
                if declaration.location:
                    yield declaration.location.note(f"a declaration of {name}")
