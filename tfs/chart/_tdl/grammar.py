"""A TDL grammar's instances, sorted by their statuses into what a chart needs."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar

from delphin.mrs import MRS

from tfs import FeatureStructure
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Budget, MrsReader
from tfs.chart._morphology import SUFFIX, Affix, Morphology, Pattern
from tfs.chart._ranking import read_model
from tfs.chart._replay import replayed
from tfs.chart._tdl.affixes import AffixReader, irregular_forms
from tfs.chart._tdl.generics import GenericEntries
from tfs.chart._tdl.idioms import IdiomCheck
from tfs.chart._tdl.labels import NodeLabels
from tfs.chart._tdl.lexicon import Lexicon, place_of
from tfs.chart._tdl.mapping import ChartMapping
from tfs.chart._tdl.mapping_rules import MappingRule, MappingRuleReader
from tfs.chart._tdl.origins import line_behind
from tfs.chart._tdl.patterns import Patterns
from tfs.chart._tdl.repp import Tokeniser
from tfs.chart._tdl.selection import WordSelection
from tfs.chart._tdl.semantics import SignSemantics
from tfs.chart._tdl.settings import ChartSettings
from tfs.chart._tdl.tokens import TokenMapping
from tfs.chart._tokens import check_length, read_yy
from tfs.chart._values import Entry, Root, Rule, Token, Tree, most_described
from tfs.internal import Graph, Restrictor, Workspace, arcs_at, type_at
from tfs.internal.tdl import TdlCore, current_instances
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.files import Files
from tfs_base.suggestions import suggestion, unknown

if TYPE_CHECKING:
    from tfs.mrs.codecs import SemIFiles

T = TypeVar("T")

_MOST_AFFIXES = 7


class TdlChartGrammar(ChartGrammar):
    """`root_names` takes the place of the configuration's `parsing-roots`."""

    core: TdlCore

    _TASK = "parse"

    def __init__(self, core: TdlCore, files: Files, root_names: Sequence[str] | None) -> None:
        self.core = core
        self.files = files
        self.warnings = []
        self.unused_forms: list[Diagnostic] = []
        self.idle_settings: list[Diagnostic] = []  # these two are for `tfs check`, since large grammars have some
        self._settings = settings = ChartSettings(core, files, self._TASK)
        self._instances = current_instances(core)

        self._lexicon = Lexicon(settings, self._of_status("lex-entry"), self._of_status("generic-lex-entry"))
        self._warn(self._lexicon.errors)
        self.roots = self._roots(root_names)
        self.rules = self._sound("rule", self._rule)
        self._read_lexical_rules()
        self._semantics = SignSemantics(settings)
        self._choose_restrictors()
        self._patterns = Patterns(core, self._TASK)
        self._prepare_for_task()
        self._patterns.remember()
        self._idioms = self._idiom_check()
        self._labels = NodeLabels(settings)
        self._warn(self._labels.errors)
        self.model = None
        self._read_model()
        self._warn(settings.errors)

    # Loading

    def _prepare_for_task(self) -> None:
        """What only a parser needs."""
        settings = self._settings
        self._check_spanning_only_rules()
        self._tokeniser = Tokeniser(settings, self._patterns)
        self._token_mapping = None
        if settings.is_on("token-mapping"):
            self._token_mapping = TokenMapping(settings, self._chart_mapping("token-mapping-rule"))
        self._selection = WordSelection(settings, self._chart_mapping("lexical-filtering-rule"))

    def _of_status(self, status: str) -> dict[str, int]:
        return self._instances.get(status, {})

    def _warn(self, errors: Sequence[Diagnostic]) -> None:
        self.warnings += [replace(error, severity="warning") for error in errors]

    def _sound(self, status: str, read: Callable[[str, int], T]) -> list[T]:
        """What is made of each instance of a status. One that is broken gets a warning, and is left out."""
        made = []
        for name, number in self._of_status(status).items():
            try:
                made.append(read(name, number))
            except GrammarError as error:
                self._warn(error.diagnostics)
        return made

    def _rule(self, name: str, number: int) -> Rule:
        settings = self._settings
        graph = self.core.expansions.instance(number)
        locate = partial(place_of, self.core, number)
        daughters = tuple(settings.members(graph, settings.path_of("ARGS")))
        if not daughters:
            raise GrammarError(locate().error(f"the rule {name} has no daughters in its ARGS"))
        return Rule(
            name=name,
            locate=locate,
            graph=graph,
            mother=0,
            daughters=daughters,
            number=number,
            key=self._key(graph, daughters),
            is_spanning_only=name in settings.names("spanning-only-rules"),
        )

    def _key(self, graph: Graph, daughters: tuple[int, ...]) -> int:
        """The daughter that has `KEY-ARG +`, if one has."""
        settings = self._settings
        if len(daughters) == 1:
            return 0
        for position, daughter in enumerate(daughters):
            node = settings.node(graph, settings.path_of("KEY-ARG"), daughter)
            if node is not None and type_at(graph, node) == self.core.hierarchy.lookup("+"):
                return position
        return most_described(graph, daughters)

    def _check_spanning_only_rules(self) -> None:
        """A misspelt name would let in readings, and nothing else would tell."""
        key = "spanning-only-rules"
        rules = self._of_status("rule")
        for name in self._settings.names(key):
            if name not in rules and not self.core.errors_behind(name, instance=True):
                message = f"{key} names {name}, but there is no such rule"
                self.idle_settings += self._settings.error(key, message, suggestion(name, rules)).diagnostics

    def _read_lexical_rules(self) -> None:
        reader = AffixReader(self.core)
        affixes: dict[str, Affix] = {}

        def lexical_rule(name: str, number: int) -> Rule:
            rule = self._rule(name, number)
            if len(rule.daughters) > 1:
                raise GrammarError(rule.locate().error(f"the lexical rule {name} has more than one daughter"))
            if affix := reader.affix(number):
                affixes[name] = affix
            return rule

        self._warn(reader.errors)
        self.lexical_rules = self._sound("lex-rule", lexical_rule)
        irregular = irregular_forms(self._settings, {rule.name for rule in self.lexical_rules}, self.unused_forms)
        for each in irregular:  # a rule with irregular forms and no patterns leaves all other stems as they are
            affixes.setdefault(each.rule, Affix(SUFFIX, [Pattern((), ())]))
        most_affixes = self._settings.number("ortho-max-rules", _MOST_AFFIXES)
        self.morphology = Morphology(affixes, irregular, most_affixes, self.core.limits)

    def _choose_restrictors(self) -> None:
        """Whatever a configuration says, packing leaves out the daughters and the lists of the MRS."""
        deleted = self._settings.features("deleted-daughters")
        self.without_daughters = Restrictor(deleted, ())
        daughters = {*deleted, *(self._settings.path_of("ARGS") or ())}
        for rule in self.rules:
            daughters |= {feature for feature, node in arcs_at(rule.graph, 0).items() if node in rule.daughters}
        self.for_packing = Restrictor(daughters, self._dropped_for_packing())

    def _dropped_for_packing(self) -> set[int]:
        return self._settings.features("parsing-packing-restrictor") or self._semantics.list_features

    def _roots(self, names: Sequence[str] | None) -> list[Root]:
        if names is not None:
            for name in names:
                if self._instance_named(name) is None:
                    raise unknown("root", name, self._of_status("instance"))
            return [self._root(name, "") for name in names]
        key = self._roots_key()
        if not self._settings.names(key):
            raise self._settings.missing(key, "root")
        return [self._root(name, key) for name in self._settings.names(key)]

    def _roots_key(self) -> str:
        return "parsing-roots"

    def _instance_named(self, name: str) -> int | None:
        plain_first = [self._of_status("instance"), *self._instances.values()]
        return next((numbers[name.lower()] for numbers in plain_first if name.lower() in numbers), None)

    def _root(self, name: str, key: str) -> Root:
        """`key` is the setting that names it."""
        number = self._instance_named(name)
        if errors := self.core.errors_behind(name, instance=True):
            raise GrammarError(errors)
        if number is None:
            raise self._settings.error(
                key, f"there is no instance {name}", suggestion(name, self._of_status("instance"))
            )
        return Root(name.lower(), partial(place_of, self.core, number), self.core.expansions.instance(number), number)

    def _chart_mapping(self, status: str) -> ChartMapping:
        def mapping_rule(name: str, number: int) -> MappingRule:
            locate = partial(place_of, self.core, number)
            graph = self.core.expansions.instance(number)
            rule = MappingRuleReader(self._settings, name, locate, graph, self._patterns).read()
            if rule.outputs and status == "lexical-filtering-rule":
                message = f"the rule {name} has an output, but lexical filtering can only delete words"
                raise GrammarError(locate().error(message))
            if rule.jump and rule.jump not in self._of_status(status):
                hint = suggestion(rule.jump, self._of_status(status))
                self._warn(
                    [locate().error(f"the rule {name} jumps to {rule.jump}, but there is no such rule", hint=hint)]
                )
            return rule

        return ChartMapping(self.core, self._sound(status, mapping_rule))

    def _idiom_check(self) -> IdiomCheck | None:
        rules = self._settings.file("idiom-rules")
        name = self._settings.text("non-idiom-root")
        if rules is None or not name:
            return None
        return IdiomCheck(self._settings, self._root(name, "non-idiom-root").graph, rules)

    def _read_model(self) -> None:
        """Models are large, and often missing from a checkout. The readings are the same without one."""
        if named := self._settings.file("maxent-model"):
            try:
                self.model = read_model(self.files, *named)
            except GrammarError as error:
                self._warn([replace(each, hint="readings are not ranked") for each in error.diagnostics])

    # Words

    def tokens(self, text: str, notation: str, budget: Budget) -> list[Token]:
        tokens = read_yy(text) if notation == "yy" else self._tokeniser.tokens(text)
        check_length(len(tokens), budget.limits)
        if self._token_mapping:
            return self._token_mapping.mapped(tokens, budget)
        return [Token(token.form, token.start, token.end, token.characters) for token in tokens]

    def entries(self, word: str) -> Sequence[Entry]:
        return self._lexicon.entries(word)

    def spellings(self) -> Collection[str]:
        return self._lexicon.spellings()

    def generic_entries(self, token: Token, budget: Budget) -> Sequence[Entry]:
        return self._generic.for_token(token, budget) if self._generic else self._lexicon.generic

    @cached_property
    def _generic(self) -> GenericEntries | None:
        if self._token_mapping is None or not self._lexicon.generic:
            return None
        return GenericEntries(self.core.tables, self._lexicon, self._token_mapping)

    def sign(self, entry: Entry, tokens: Sequence[Token], space: Workspace) -> Graph | None:
        graph = self._lexicon.graph(entry)
        return self._token_mapping.entered(graph, tokens, space) if self._token_mapping else graph

    def select_words(self, words: list[Tree], budget: Budget) -> list[Tree]:
        return self._selection.select(words, budget)

    # Results

    def accepts(self, tree: Tree) -> bool:
        if self._idioms is None:
            return True
        space = self.core.tables.acquire()
        is_accepted = not self._idioms.is_needed(tree.graph, space) or self._idioms.passes(
            MrsReader(self._semantics, space, tree.load(space), maps=False).read()
        )
        self.core.tables.release(space)
        return is_accepted

    def why_refused(self, tree: Tree) -> str:
        assert self._idioms is not None
        space = Workspace(self.core.tables)
        mrs = MrsReader(self._semantics, space, tree.load(space), maps=False).read()
        return f"{' and '.join(self._idioms.idiomatic_words(mrs))} may stand only in an idiom, and no idiom rule fits"

    def why_dropped(self, word: Tree, words: list[Tree]) -> str:
        return self._selection.why_dropped(word, words)

    def line_behind(self, source: Rule | Entry | Root, graph: Graph, node: int, other: int) -> Location:
        return line_behind(self.core, source.number, graph, node, other) or source.locate()

    def structure(self, tree: Tree) -> FeatureStructure:
        space = Workspace(self.core.tables)
        return space.snapshot(tree.load(space), FeatureStructure)

    def mrs(self, tree: Tree) -> MRS:
        """If the grammar gives relations no characters, each has those of the word or phrase that brought it in."""
        space = self.core.tables.acquire()
        reader = MrsReader(self._semantics, space, tree.load(space))
        mrs = reader.read() if reader.has_spans() else self._mrs_with_spans_of_tree(tree, space)
        self.core.tables.release(space)
        return mrs

    def _mrs_with_spans_of_tree(self, tree: Tree, space: Workspace) -> MRS:
        origins: list[tuple[int, Tree]] = []  # each relation with each node that has it, the lowest first
        for placed in replayed(self, tree, space):
            relations = self._semantics.members(space, placed.sign, self._semantics.relations)
            origins += [(relation, placed.tree) for relation in relations]
        lowest = {space.find(relation): node for relation, node in reversed(origins)}
        return MrsReader(self._semantics, space, placed.sign).read(lambda relation: lowest[relation].characters())

    def semi(self) -> SemIFiles | None:
        from tfs.mrs.codecs import SemIFiles  # parsing starts sooner without the readers of MRSs

        named = self._settings.file("semantic-interface-2016")
        return SemIFiles(self.files, (named[0],)) if named else None

    def node_label(self, tree: Tree) -> str:
        return self._labels.label(tree.sign)
