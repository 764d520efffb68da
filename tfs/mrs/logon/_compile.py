"""From the instances of a TDL grammar to shapes and strings.

Expanding a rule's structure is the slow part, so it is done once for all rules whose texts are the same but for their
strings.
"""

from __future__ import annotations

from typing import NamedTuple

from tfs.internal.tdl import Body, InstanceList, TdlCore, TemplateReader
from tfs.mrs.geometry import Geometry
from tfs.mrs.logon._read_shape import read_shape
from tfs.mrs.logon._shape import RuleShape
from tfs.mrs.logon._values import Values
from tfs_base.errors import Diagnostic, GrammarError, in_order

_RULE_FEATURES = ("CONTEXT", "INPUT", "FILTER", "OUTPUT", "FLAGS")


class CompiledShapes(NamedTuple):
    """Rule `n` is `shapes[shape_numbers[n]]` with `strings[n]` put in."""

    shapes: list[RuleShape]
    shape_numbers: list[int]
    strings: list[tuple[str, ...]]


def compile_rules(core: TdlCore, geometry: Geometry, instances: InstanceList) -> CompiledShapes:
    """Every instance is a rule. The faults of all of them are raised together."""
    _check_grammar(core, geometry, instances)
    compiler = _ShapeCompiler(core, geometry)
    errors: list[Diagnostic] = []
    for number, (name, _) in enumerate(instances.packed):
        try:
            compiler.add(name, instances.bodies(number))
        except GrammarError as error:
            errors += error.diagnostics
    if errors:
        raise GrammarError(in_order(errors))
    return compiler.compiled


def _check_grammar(core: TdlCore, geometry: Geometry, instances: InstanceList) -> None:
    def refusal(reason: str) -> GrammarError:
        return GrammarError(Diagnostic(f"this is no LOGON transfer grammar: {reason}", core.name))

    paths = (*_RULE_FEATURES, geometry.top, geometry.index, geometry.relations, geometry.hcons)
    for feature in ".".join(paths).split("."):
        if feature not in core.hierarchy.feature_ids:
            raise refusal(f"it lacks the feature {feature}")
    if not instances.packed or core.hierarchy.lists is None:
        raise refusal("it has no rules, or no list types")


class _ShapeCompiler:
    def __init__(self, core: TdlCore, geometry: Geometry) -> None:
        self.compiled = CompiledShapes([], [], [])
        self._core = core
        self._geometry = geometry
        self._values = Values(core, geometry)
        self._templates = TemplateReader(self._add_shape)

    def add(self, name: str, texts: list[Body]) -> None:
        number, strings = self._templates.read(name, texts)
        self.compiled.shape_numbers.append(number)
        self.compiled.strings.append(strings)

    def _add_shape(self, name: str, texts: list[Body]) -> int:
        self.compiled.shapes.append(read_shape(self._core, self._geometry, self._values, name, texts))
        return len(self.compiled.shapes) - 1
