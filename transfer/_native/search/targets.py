"""Reading what matches give off the workspace, in which their rules have been unified with the input."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from hierarchies.internal import feature_name
from tfs.internal import arcs_at
from tfs.mrs.cuf.nodes import VariableReader
from tfs.mrs.cuf.semantics import Constraint, Relation
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs.mrs.elements import Text, span
from tfs_base.errors import GrammarError
from transfer._native.model.directed import HANDLE_ROLE, TargetRelation
from transfer._native.model.history import Application
from transfer._native.model.match import RuleMatch, is_accommodated
from transfer._native.search.input import StageInput

if TYPE_CHECKING:
    from delphin.lnk import Lnk

Placed = dict[RuleMatch, int]  # matches, and where in the workspace their rules were loaded


class _OmittedNodes:
    """The omissible nodes for which the input had no value. They are looked for only if someone asks."""

    def __init__(self, loaded: StageInput, placed: Placed) -> None:
        self._loaded = loaded
        self._placed = placed
        self._nodes: set[int] | None = None

    def __contains__(self, node: object) -> bool:
        if self._nodes is None:
            self._nodes = self._find()
        return node in self._nodes

    def _find(self) -> set[int]:
        space = self._loaded.space
        omissible: set[int] = set()
        demanded: set[int] = set()
        for match, base in self._placed.items():
            omissible.update([space.find(base + node) for node in match.rule.target.omissible])
            if match.narrowings:  # it may have assumed a value where another match only passes one on
                demanded.update([space.find(base + node) for node in match.rule.demanded_nodes()])
        omitted = {node for node in omissible - demanded if node >= self._loaded.end and not space.label(node)}
        for match, base in self._placed.items():
            for parent in match.rule.target.omissible_parents:
                if omitted.issuperset(space.arcs(base + parent).values()):
                    omitted.add(space.find(base + parent))
        return omitted


class TargetReader:
    """Turns each placed match into an application. `reader` names new variables, and collects them."""

    def __init__(self, loaded: StageInput, placed: Placed, output: Vocabulary) -> None:
        self._loaded = loaded
        self._output = output
        self.reader = VariableReader(loaded, _OmittedNodes(loaded, placed))

    def application(self, match: RuleMatch, base: int) -> Application:
        loaded, rule = self._loaded, match.rule
        target = rule.target
        took = [loaded.relations[item] for item in match.taken]
        application = Application(rule, took, match.assumptions)
        lnk = took[0].lnk if len(took) == 1 else span([relation.lnk for relation in took])
        for number, relation in enumerate(target.relations):
            application.gave.append(self._relation(match, base, number, relation, application, lnk))
        if len(match.items) > rule.rank.relations:
            first_qeq = len(loaded.relations)
            application.took_qeqs = [loaded.qeqs[item - first_qeq] for item in match.items if item >= first_qeq]
        if target.qeqs or target.redirects:
            self._add_qeqs_and_redirects(application, base)
        if target.dropped:
            application.meant_losses = self._input_values(base + node for node in target.dropped)
        return application

    def _input_values(self, nodes: Iterable[int]) -> tuple[str, ...]:
        """What the input has at some nodes. It may have nothing there."""
        return tuple([self.reader.name(node) for node in nodes if self._loaded.own_node(node)])

    def _add_qeqs_and_redirects(self, application: Application, base: int) -> None:
        rule, name = application.rule, self.reader.name
        application.gave_qeqs = [
            Constraint(name(base + hole), "qeq", name(base + label)) for hole, label in rule.target.qeqs
        ]
        application.redirects = [(name(base + old), name(base + new)) for old, new in rule.target.redirects]
        if any(isinstance(old, Text) or isinstance(new, Text) for old, new in application.redirects):
            raise GrammarError(rule.undirected.location.error(f"{rule.name} redirects a string, which is no variable"))

    def _relation(
        self, match: RuleMatch, base: int, number: int, target: TargetRelation, origin: Application, lnk: Lnk | None
    ) -> Relation:
        """The relation that is at some place in the target's liszt."""
        loaded, rule = self._loaded, match.rule
        signature = loaded.vocabulary.signature
        args = self._roles(match, base, target)
        label = args.pop(HANDLE_ROLE, "")
        type_, predicate = target.type, target.predicate
        if not predicate or rule.goals or match.bindings or signature.several:  # the match may have narrowed it
            type_ = signature.meet(loaded.space.type_of(base + target.node), type_)
            predicate = self._output.predicate(type_, target.features)
            item = loaded.space.label(base + target.node) - loaded.first_item_label
            if 0 <= item < len(loaded.relations):
                return _handed_over(loaded.relations[item], Relation(predicate, type_, label, args, origin=origin))
        label = label or self._unwritten_handle(match, target)
        paired_places = rule.source.written_places
        if loaded.has_undeclared_roles and number < len(paired_places):
            item = match.items[paired_places[number]]
            if not is_accommodated(item):
                self._carry_undeclared_roles(loaded.relations[item], args)
        return Relation(predicate, type_, label, args, lnk, None, None, origin)

    def _roles(self, match: RuleMatch, base: int, target: TargetRelation) -> dict[str, str]:
        """The values of a target relation's roles, with its handle among them."""
        loaded = self._loaded
        find, label_of = loaded.space.find, loaded.space.label
        names, first_item_label, end = loaded.names, loaded.first_item_label, loaded.end
        parents = match.rule.target.omissible_parents
        values = {}
        for role, feature, offset, omissible in target.arcs:
            node = find(base + offset)
            label = label_of(node)
            if 0 < label < first_item_label:  # a variable of the input
                values[role] = names[label]
                continue
            is_omitted = omissible and not label and (node in self.reader.omitted if offset in parents else node >= end)
            if not is_omitted:
                values[role] = self.reader.name(node, feature)
        return values

    def _unwritten_handle(self, match: RuleMatch, target: TargetRelation) -> str:
        """The handle of the source that the target's is linked to, if that came without one; or else a new one."""
        rule, handel = match.rule, self._output.HANDEL
        own = arcs_at(rule.graph, target.node).get(handel)
        if own:
            for place in rule.source.relation_places:
                item = match.items[place]
                if (
                    not is_accommodated(item)
                    and arcs_at(rule.graph, rule.source.patterns[place].node).get(handel) == own
                ):
                    return self._loaded.relations[item].label
        return self.reader.new_handle()

    def _carry_undeclared_roles(self, source: Relation, args: dict[str, str]) -> None:
        """No rule can name a role that the grammar doesn't declare, so it goes from a source to the paired target."""
        declared = self._loaded.vocabulary.roles(source.type, source.args)
        if len(declared) < len(source.args):
            names = {role.name for role in declared}
            args.update((role, value) for role, value in source.args.items() if role not in names)


def _handed_over(old: Relation, new: Relation) -> Relation:
    """A relation of the input that is itself a target. It keeps all it had, and gains what the rule added."""
    if not old.type or new.type == old.type:  # an undeclared relation stays undeclared
        predicate, type_ = old.predicate, old.type
    else:
        predicate, type_ = new.predicate, new.type
    present = {feature_name(role) for role in old.args}
    args = old.args | {role: value for role, value in new.args.items() if feature_name(role) not in present}
    return Relation(predicate, type_, new.label or old.label, args, old.lnk, old.surface, old.base, new.origin)
