"""A TDL grammar's instances by their types, which are read off their texts without unifying anything."""

from __future__ import annotations

from hierarchies.internal import TOP
from tfs.tdl._core import TdlCore
from tfs.tdl._steps import ROOT, TYPE


def current_instances(core: TdlCore) -> dict[str, dict[str, int]]:
    """For each status, the number of the last instance of each name."""
    numbers: dict[str, dict[str, int]] = {}
    program = core.program
    for number, ((name, _bodies), status) in enumerate(zip(program.instances, program.statuses, strict=True)):
        numbers.setdefault(status, {})[name] = number
    return numbers


def written_types(core: TdlCore, instance: int) -> tuple[str, ...]:
    """Those that an instance's texts name at their roots."""
    steps = [step for _passage, _name_token, steps in core.instance_bodies(instance) for step in steps]
    return tuple(text for kind, node, text, _token in steps if kind == TYPE and node == ROOT)


def instances_under(core: TdlCore, general: int) -> list[int]:
    """The numbers of those that have a type or a subtype of it, in their order."""
    lattice = core.hierarchy
    found = []
    for names, numbers in core.cached("instances", lambda: _by_written_types(core)).items():
        type_ = TOP
        for name in names:
            type_ = lattice.meet(type_, lattice.ids[name])
        if type_ and lattice.subsumes(general, type_):
            found += numbers
    return sorted(found)


def _by_written_types(core: TdlCore) -> dict[tuple[str, ...], list[int]]:
    groups: dict[tuple[str, ...], list[int]] = {}
    for numbers in current_instances(core).values():
        for number in numbers.values():
            groups.setdefault(written_types(core, number), []).append(number)
    return groups
