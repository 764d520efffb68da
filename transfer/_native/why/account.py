"""The account of one rule: whether it fired and, if not, how far it got."""

from __future__ import annotations

from tfs_base.text import printable
from transfer._compiled_rule import with_source
from transfer._engine import Account, Engine
from transfer._native.model.directed import DirectedRule
from transfer._native.model.history import Application, Draft, Round
from transfer._native.model.properties import PropertyTable
from transfer._native.model.stage_name import REWRITING_STAGES, StageName
from transfer._native.rules.stage import Stage
from transfer._native.search.control import TransferRun
from transfer._native.search.preparing import prepared
from transfer._native.search.properties import mapped_variables
from transfer._native.why.progress import Explanation, FirstReadings, Progress, explain_round, rounds_of
from transfer._native.why.properties import table_account
from transfer._native.why.wording import first_few, indented, listed


def account_for(engine: Engine, name: str, run: TransferRun) -> Account:
    readings = FirstReadings(run)
    lines = readings.failure()
    title = with_source(name, engine.rules_named(name)[0].source)
    uses = [(stage, rule) for stage in run.pipeline.stages() for rule in stage.rules if rule.name == name]
    in_best = _applications_of(name, readings.best) if readings.best else []
    table = next((each for each in run.pipeline.terminal.property_tables if each.name == name), None)
    if not uses and not table:
        lines.append(f"{title} {_why_unused(engine, name)}")
    elif in_best:
        lines += first_few(f"{title} fired in the best reading, on {listed(each.took)}" for each in in_best)
    elif uses:
        lines += _not_in_best(title, uses, run, readings)
    fitted = False
    if table:  # a rule may have its name too
        fitted, of_table = _of_table(table, run, readings.best)
        lines += of_table
    return Account(bool(in_best) or fitted, "\n".join(map(printable, lines)))


def _of_table(table: PropertyTable, run: TransferRun, best: Draft | None) -> tuple[bool, list[str]]:
    """Whether a property table fitted a variable on the way to the best reading, and its account."""
    terminal = run.pipeline.terminal
    title = f"the property table {table.name} ({table.rows[0].statement.location})"
    if best is None:
        round_ = Round(terminal.name, run.input, [], mapped_variables(terminal, run.input.variables, {}))
    else:
        (round_,) = rounds_of(terminal.name, best)
    fitted, lines = table_account(table, round_, terminal.vocabulary, run.pipeline.target)
    verdict = "fired in the best reading" if fitted else "did not fire"
    return fitted and best is not None, [f"{title} {verdict if best else 'on the input as it came'}:", *indented(lines)]


def _not_in_best(
    title: str, uses: list[tuple[Stage, DirectedRule]], run: TransferRun, readings: FirstReadings
) -> list[str]:
    """The account of a rule, given with its forms in each stage, that has no part in the best reading."""
    name = uses[0][1].name
    best = readings.best or run.input
    explanations = [_explain_rule(run, stage, rule, best) for stage, rule in uses]
    matched = any(explanation.progress is Progress.MATCHED for explanation in explanations)
    may_fire_later = matched or any(_input_may_vary(stage.name, best) for stage, _ in uses)
    number = readings.number_of_later_one_with(name) if may_fire_later else None
    for rule in run.rejections:
        if rule.name == name:
            return [f"{rule.name_and_place()} fired, and dropped a reading"]
    verdict = f"did not fire in the best reading, but does in reading {number}" if number else "did not fire"
    return [f"{title} {verdict}:", *indented(_furthest(explanations))]


def _input_may_vary(stage: StageName, best: Draft) -> bool:
    """Whether a stage may see other relations in another reading. It can't if no rule has rewritten any for it."""
    return StageName.TERMINAL.precedes(stage) or any(round_.stage in REWRITING_STAGES for round_ in best.history)


def _applications_of(name: str, result: Draft) -> list[Application]:
    return [application for application in result.applications() if application.rule.name == name]


def _why_unused(engine: Engine, name: str) -> str:
    """Why a rule is in no stage."""
    kind = engine.rules_named(name)[0].kind
    if kind == "bilink":
        shaped = [rule for rule in engine.rules if name in rule.shaped_by]
        return f"is a bilink: it never fires itself, and shapes {len(shaped)} rules"
    if kind in ("tlink", "partial"):
        made = [rule.name for rule in engine.rules if _went_into(name, rule.name)]
        return f"is a {kind} rule: it never fires itself, and went into {', '.join(made) or 'no rule'}"
    return "is not used in this direction: its arrow, its language or an empty side rules that out"


def _went_into(name: str, derived_name: str) -> bool:
    """Derived rules are called `tlink(rule)` and `first+second`."""
    ingredients = derived_name.replace("(", "+").replace(")", "").split("+")
    return name in ingredients or f"({name})" in derived_name


def _furthest(explanations: list[Explanation]) -> list[str]:
    """One name may stand for several rules. Only those that got furthest are explained, and no two in the same way."""
    progress = max(explanation.progress for explanation in explanations)
    distinct = dict.fromkeys(tuple(each.lines) for each in explanations if each.progress == progress)
    return [line for lines in distinct for line in lines]


def _explain_rule(run: TransferRun, stage: Stage, rule: DirectedRule, best: Draft) -> Explanation:
    """A rule's fate in the round of the best reading in which it got furthest."""
    explanations = [
        explain_round(prepared(stage, round_.before, run.options), rule, round_)
        for round_ in rounds_of(stage.name, best)
    ]
    furthest = max(explanations, key=lambda explanation: explanation.progress)
    if furthest.progress is Progress.RELATION_MISSING:
        takers = _earlier_takers(stage, rule, best)
        furthest.lines.extend(
            first_few(f"the earlier rule {each.rule.name} had taken {listed(each.took)}" for each in takers)
        )
    return furthest


def _earlier_takers(stage: Stage, rule: DirectedRule, result: Draft) -> list[Application]:
    """The applications in earlier rewriting stages that took a relation of a type that the rule wants."""
    wanted = {pattern.type_key for pattern in rule.source.patterns}
    takers = []
    for round_ in result.history:
        if round_.stage in REWRITING_STAGES and round_.stage.precedes(stage.name):
            for application in round_.applications:
                if any(wanted.intersection(stage.taken_types.above(relation.type)) for relation in application.took):
                    takers.append(application)
    return takers
