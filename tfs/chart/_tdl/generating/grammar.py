"""A TDL grammar with its settings for generation."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from delphin.mrs import MRS

from tfs import FeatureStructure
from tfs.chart._generating.goal import GeneratingGrammar, Goal
from tfs.chart._loops import Budget, MrsReader, follow
from tfs.chart._tdl.generating.goal import Resources, TdlGoal
from tfs.chart._tdl.generating.index import SemanticIndex
from tfs.chart._tdl.generating.inquiry import TdlInquiry
from tfs.chart._tdl.generating.interface import Interface
from tfs.chart._tdl.generating.text import TextWriter
from tfs.chart._tdl.generating.triggers import Triggers
from tfs.chart._tdl.generating.variables import VariableWriter
from tfs.chart._tdl.grammar import TdlChartGrammar
from tfs.chart._tdl.settings import Path
from tfs.chart._values import Entry, Root, Tree
from tfs.internal import Workspace, adopted, arcs_at, nodes_of, type_at
from tfs.mrs.codecs import decode
from tfs.mrs.inputs import Input, checked_input
from tfs_base.errors import GrammarError, Location, UsageError
from tfs_base.suggestions import suggestion

_IGNORING_KEYS = ("generation-ignore-lexemes", "generation-ignore-rules", "generation-ignore-signs")
_LINE = re.compile(r"^[^\S\n]*(?P<content>[^\s;][^;\n]*)", re.M)  # without its indentation or its comment


class TdlGeneratingGrammar(TdlChartGrammar, GeneratingGrammar):
    _TASK = "generate"

    # Loading

    def _roots_key(self) -> str:
        """The LKB generates with the parser's roots unless it is given others."""
        settings = self._settings
        return (
            "parsing-roots" if settings.is_of_script and not settings.text("generation-roots") else "generation-roots"
        )

    def _dropped_for_packing(self) -> set[int]:
        """A feature that holds variables stays, whatever the configuration says, or they would seem inaccessible."""
        named = self._settings.features("generation-packing-restrictor")
        orth = self._settings.needed_path("orth-path", "STEM")[-1:] if self._is_orth_apart() else ()
        return self._semantics.list_features | {each for each in [*named, *orth] if not self._holds_variables(each)}

    def _is_orth_apart(self) -> bool:
        """Whether the spelling has a feature of its own, at the top of a sign."""
        return len(self._settings.needed_path("orth-path", "STEM")) == 1

    def _holds_variables(self, feature: int) -> bool:
        tables = self.core.tables
        owner = tables.constraint(self.core.hierarchy.domains[feature])
        value = tables.constraint(type_at(owner, arcs_at(owner, 0)[feature]))
        skolem = self._semantics.skolem
        return feature in skolem or any(node.arcs.keys() & skolem for node in nodes_of(value).values())

    def _prepare_for_task(self) -> None:
        settings = self._settings
        semantics = self._semantics
        settings.needed_path("semantics-path", "SYNSEM LOCAL CONT")
        if not semantics.skolem:
            raise settings.missing("skolem-feature", "INSTLOC")
        self.skolem = semantics.skolem[-1]
        self.filters_by_access = settings.is_on("index-accessibility-filtering", default=True)
        if settings.text("generation-fixup-rules"):
            self._warn(settings.error("generation-fixup-rules", "generation-fixup-rules is not honoured").diagnostics)
        ignored = set(self._ignored_names())
        self._read_relations_of_rules(ignored)
        self._resources = self._read_resources(ignored)
        self._text_writer = TextWriter(self, settings, self._chart_mapping("post-generation-mapping-rule"))

    def _relations_path(self, key: str, usual: str) -> Path:
        """An LKB script has no such keys."""
        settings = self._settings
        path = settings.path_of(usual) if settings.is_of_script and not settings.text(key) else None
        return path or settings.needed_path(key, usual)

    def _read_relations_of_rules(self, ignored: set[str]) -> None:
        self.rules = [rule for rule in self.rules if rule.name not in ignored]
        self.lexical_rules = [rule for rule in self.lexical_rules if rule.name not in ignored]
        path = self._relations_path("rule-rels-path", "C-CONT RELS")
        for rule in [*self.rules, *self.lexical_rules]:
            rule.relations = tuple(self._settings.members(rule.graph, path))

    def _ignored_names(self) -> Iterator[str]:
        """Of entries and rules alike. As for ACE, a line is one name, so a line with several leaves nothing out."""
        for named in [file for key in _IGNORING_KEYS for file in self._settings.several_files(key)]:
            source = self.files.read(*named)
            for line in _LINE.finditer(source.text):
                name, *others = line["content"].lower().split()
                if others:
                    place = Location(source, line.start("content"))
                    self.idle_settings.append(place.warning("this line has several names, so it leaves nothing out"))
                else:
                    yield name

    def _read_resources(self, ignored_names: set[str]) -> Resources:
        semantics = self._semantics
        entries = self._of_status("lex-entry")
        path = self._relations_path("lex-rels-path", f"{self._settings.text('semantics-path')} RELS")
        interface = Interface(semantics)
        index = SemanticIndex(semantics, interface, entries, path, [*self.rules, *self.lexical_rules])
        self._warn([*interface.errors, *(error for error in index.errors if error not in self._lexicon.errors)])
        ignored = {entries[name] for name in ignored_names if name in entries}
        names = self.core.program.instances
        return Resources(
            semantics=semantics,
            interface=interface,
            variables=VariableWriter(semantics, interface),
            lexicon=self._lexicon,
            index=index,
            relations_path=path,
            empty={names[number][0]: number for number in index.empty if number not in ignored},
            ignored=ignored,
            generic=self._generic_entries(),
            needs_triggers=bool(self._settings.text("generation-trigger-rules")),
            triggers=self._triggers(),
            qeq_shares_skolem=self._qeq_shares_skolem(),
        )

    def _generic_entries(self) -> list[Entry]:
        key = "generic-les-for-semantic-index"
        known = {entry.name: entry for entry in self._lexicon.generic}
        for name in self._settings.names(key):
            if name not in known:
                message = f"{key} names {name}, but there is no such generic entry"
                self._warn(self._settings.error(key, message, suggestion(name, known)).diagnostics)
        return [known[name] for name in self._settings.names(key) if name in known]

    def _triggers(self) -> Triggers | None:
        named = self._settings.file("generation-trigger-rules")
        instances = self.core.instances_in(self.files, *named) if named else None
        return Triggers(self._semantics, instances) if instances and instances.packed else None

    def _qeq_shares_skolem(self) -> bool:
        qeq = self.core.hierarchy.lookup("qeq")
        if qeq is None:
            return False
        skolem = self._semantics.skolem
        sides = [side and side + skolem for side in self._semantics.hcons_sides]
        hi, lo = (self._settings.node(self.core.tables.constraint(qeq), side) for side in sides)
        return hi is not None and hi == lo

    # Generating

    def goal(self, value: Input | str, budget: Budget, *, untriggered: bool) -> TdlGoal:
        return TdlGoal(self, self._resources, self._as_mrs(value), budget, untriggered=untriggered)

    def inquiry(self, goal: Goal) -> TdlInquiry:
        assert isinstance(goal, TdlGoal)
        return TdlInquiry(goal, self._parsers_other_roots)

    @cached_property
    def _parsers_other_roots(self) -> list[Root]:
        """One that is missing or broken is the parser's to report."""
        own = {root.name for root in self.roots}
        others = []
        for name in self._settings.names("parsing-roots"):
            if name.lower() not in own:
                with suppress(GrammarError):
                    others.append(self._root(name, "parsing-roots"))
        return others

    def _as_mrs(self, value: Input | str) -> MRS:
        checked = checked_input(value, "simplemrs", self.core.limits)
        if isinstance(checked, MRS):
            return checked
        if isinstance(checked, FeatureStructure):
            return self._mrs_of_sign(checked)
        if checked.notation in ("cuf", "labelled"):
            raise UsageError("a TDL grammar generates from MRSs, and not from terms in CUF or with labels")
        return decode(checked, self.semi())

    def _mrs_of_sign(self, structure: FeatureStructure) -> MRS:
        space = Workspace(self.core.tables)
        sign = space.load(adopted(self.core, structure))
        if not follow(space, sign, self._semantics.content):
            raise UsageError(
                f"a structure to generate from must be a sign, with its {self._settings.text('semantics-path')}"
            )
        return MrsReader(self._semantics, space, sign).read()

    def text(self, tree: Tree, root: Root, budget: Budget) -> str:
        return self._text_writer.text(tree, budget)
