"""Rules as written to rules as used, by unification: bilinks, then tlinks, then partial rules."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

from hierarchies.internal import TOP
from tfs.internal import Workspace, clash_diagnostic, explain, members
from tfs.internal.cuf import TYPE_OF, Goal, RuleStatement, Template
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.errors import Diagnostic, GrammarError
from tfs_base.rows import without_echoes
from transfer._native.model.undirected import SOURCE_SIDES, UndirectedRule, extras_of
from transfer._native.rules.bilinks import Bilinks
from transfer._native.rules.partial_rules import combined
from transfer._native.rules.shapes import Originals
from transfer._native.rules.tlinks import applies_to, derived_rule

_NEVER_FIRE = frozenset(["bilink", "tlink", "partial"])
_WITHOUT_BILINKS = frozenset(["bilink", "unlinked"])


@dataclass(eq=False)
class Precompiled:
    """It is no tuple, so that the cache leaves it unread until it is asked for."""

    rules: list[UndirectedRule]
    ingredients: list[UndirectedRule]  # bilinks, tlinks and partial rules, which never fire themselves
    warnings: list[Diagnostic]


def precompile(vocabulary: Vocabulary) -> Precompiled:
    """A grammar's rules. All errors in them are raised together."""
    compiler = _Precompiler(vocabulary)
    written = compiler.written_rules()
    every = written + compiler.derived_rules(written)
    from_partials, warnings = compiler.combined_rules([rule for rule in every if "partial" in rule.keywords])
    if compiler.errors:
        raise GrammarError(without_echoes(compiler.errors))
    rules = [rule for rule in every if not rule.keywords & _NEVER_FIRE]
    ingredients = [rule for rule in every if rule.keywords & _NEVER_FIRE]
    return Precompiled(rules + from_partials, ingredients, warnings)


class _Precompiler:
    """Each rule is built in the one workspace, gets its bilinks there, and is frozen."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.core = vocabulary.core
        self.space = Workspace(self.core.tables)
        self.bilinks = Bilinks(self.core, self.space)
        self.errors: list[Diagnostic] = []

    def written_rules(self) -> list[UndirectedRule]:
        """One for each solution of each statement. Bilinks come first, so that they reach the rules before them."""
        statements = self.core.rules
        positions = [position for position, statement in enumerate(statements) if not statement.row_text]
        positions.sort(key=lambda position: "bilink" not in statements[position].keywords)
        originals = Originals(self.vocabulary, self.bilinks)
        rules = []
        for position in positions:
            if copy := originals.copy(statements[position], position):
                rules.append(copy)
                continue
            for solution in statements[position].solutions:
                mark = self.space.mark()
                rule = self._instantiated(statements[position], position, solution)
                if rule and self._link_and_freeze(rule):
                    rules.append(rule)
                    if not self.errors:
                        originals.add(rule)
                    if "bilink" in rule.keywords:
                        self.errors += self.bilinks.add(rule)
                self.space.undo(mark)
        return rules

    def derived_rules(self, written: list[UndirectedRule]) -> list[UndirectedRule]:
        """What each tlink makes of each terminal rule."""
        tlinks = [rule for rule in written if "tlink" in rule.keywords]
        terminal = [rule for rule in written if _is_terminal(rule)]
        rules = []
        for tlink in tlinks:
            for old in terminal:
                turned = tlink.turned_to(old.languages)
                if applies_to(turned, old, self.vocabulary.signature):
                    mark = self.space.mark()
                    new = derived_rule(turned, old, self.core, self.space)
                    if new and self._link_and_freeze(new):
                        rules.append(new)
                    self.space.undo(mark)
        return rules

    def combined_rules(self, partials: list[UndirectedRule]) -> tuple[list[UndirectedRule], list[Diagnostic]]:
        """What each two partial rules make, and a warning for each that makes nothing."""
        rules: list[UndirectedRule] = []
        used = set()
        for first, second in combinations(partials, 2):
            made = combined(first, second, self.vocabulary.signature, self.space)
            if made:
                rules += made
                used |= {first, second}
        unused = [rule for rule in partials if rule not in used]
        return rules, [rule.location.warning(f"the partial rule {rule.name} combines with no other") for rule in unused]

    def _instantiated(self, statement: RuleStatement, position: int, solution: Template) -> UndirectedRule | None:
        liszts, variables, goals = solution.instantiate(self.space)
        self._apply_typeofs(statement, goals)
        relations = []
        qeqs = []
        for liszt in liszts:
            nodes = members(self.space, liszt)
            if nodes is None:
                self.errors.append(statement.location.error(f"a liszt of {statement.name} has no end"))
                return None
            own_qeqs = self._completed_qeqs(nodes)
            qeqs.append(own_qeqs)
            relations.append([node for node in nodes if node not in own_qeqs])
        self._add_element_variables(statement, variables)
        return UndirectedRule(
            name=statement.name,
            statement=statement,
            position=position,
            keywords=statement.keywords,
            source_sides=SOURCE_SIDES[statement.operator],
            languages=[side.language for side in statement.sides],
            relations=relations,
            qeqs=qeqs,
            extras=extras_of(statement),
            variables=variables,
            goals=goals,
        )

    def _apply_typeofs(self, statement: RuleStatement, goals: list[Goal]) -> None:
        for goal in goals:
            if goal.sort is TYPE_OF:
                node, model = goal.nodes
                if not self.space.narrow(node, self.space.type_of(model)):
                    self.errors.append(statement.location.error(f"a typeof in {statement.name} clashes with its node"))

    def _completed_qeqs(self, nodes: list[int]) -> list[int]:
        """The qeqs among some nodes, each given both its ends."""
        space, vocabulary = self.space, self.vocabulary
        qeqs = [node for node in nodes if vocabulary.signature.subsumes(vocabulary.qeq, space.type_of(node))]
        for qeq in qeqs:
            space.extend(qeq, vocabulary.HARG)
            space.extend(qeq, vocabulary.LARG)
        return qeqs

    def _add_element_variables(self, statement: RuleStatement, variables: dict[str, int]) -> None:
        """A variable of a `set` or `redirect` needs a node even if no liszt has it: a condition may bind it."""
        for side in statement.sides:
            for element in side.elements:
                for name in element.variables:
                    if name not in variables:
                        variables[name] = self.space.leaf(TOP)

    def _link_and_freeze(self, rule: UndirectedRule) -> bool:
        """False, with the errors noted, if nothing satisfies the rule."""
        has_two_sides = len(rule.relations) == 2
        if has_two_sides and not rule.keywords & _WITHOUT_BILINKS:
            errors = self.bilinks.apply_to(rule)
            if errors:
                self.errors += errors
                return False
        if rule.freeze(self.space):
            return True
        subject = f"{rule.name} with {', '.join(rule.shaped_by)}" if rule.shaped_by else rule.name
        for clash in explain(self.core, self.space, rule.named_roots()).clashes:
            self.errors.append(clash_diagnostic(clash, f"nothing satisfies {subject}: ", rule.location.error("")))
        return False


def _is_terminal(rule: UndirectedRule) -> bool:
    return not rule.is_nonterminal and not rule.is_reject and rule.keywords <= {"unlinked"}
