r"""A VPM between two grammars, which has the types of neither.

So a value in a line stands for just that value. Only the sorts have an order: `[i]` is an `e` or an `x` too.

>>> from delphin.codecs import simplemrs
>>> from tfs_base.errors import Source
>>> vpm = PlainVpm(Source("a.vpm", "NUMBER : NUM \n plural >> pl \n [x] >> sg"))
>>> simplemrs.encode(vpm.map_mrs(simplemrs.decode("[ RELS: < [ dog LBL: h1 ARG0: x2 [ x CASE: nom ] ] > ]")))
'[ RELS: < [ dog LBL: h1 ARG0: x2 [ x NUM: sg ] ] > ]'
"""

from __future__ import annotations

from collections.abc import Collection
from itertools import count

from delphin.mrs import EP, MRS, HCons, ICons

from tfs.mrs._properties import properties_of
from tfs.mrs.elements import Text, free_number, letter_of
from tfs.mrs.logon._constants import Constant
from tfs.mrs.logon._sorts import is_letter, letter_covers
from tfs.mrs.logon._vpm import DirectedVpm


class PlainVpm(DirectedVpm):
    def map_mrs(self, mrs: MRS) -> MRS:
        names = self._new_names(mrs.variables)
        variables = {}
        for old, new in names.items():
            properties = self._new_properties(properties_of(mrs, old).get, letter_of(old))
            variables[new] = {name: str(value) for name, value in properties.items()}
        return _renamed(mrs, names, variables)

    def _new_names(self, variables: Collection[str]) -> dict[str, str]:
        """A variable whose sort changes keeps its number, unless that would make it another."""
        free_numbers = count(free_number(variables))
        taken = set(variables)
        names = {}
        for old in variables:
            letter = letter_of(old)
            sort = str(self._new_sort(letter))
            new = sort + old.removeprefix(letter) if is_letter(sort) else old
            if new != old and new in taken:
                new = f"{sort}{next(free_numbers)}"
            names[old] = new
            taken.add(new)
        return names

    def _value(self, word: str) -> Constant:
        return word

    def _covers(self, word: str, value: Constant) -> bool:
        return word == value

    def _applies_by_sort(self, word: str, sort: Constant, value: Constant | None) -> bool:
        return letter_covers(word, str(sort))


def _renamed(mrs: MRS, names: dict[str, str], variables: dict[str, dict[str, str]]) -> MRS:
    def relation(ep: EP) -> EP:
        roles = {
            role: value if role == "CARG" or isinstance(value, Text) else names[value]
            for role, value in ep.args.items()
        }
        return EP(ep.predicate, names[ep.label], roles, ep.lnk, ep.surface, ep.base)

    return MRS(
        top=mrs.top and names[mrs.top],
        index=mrs.index and names[mrs.index],
        rels=[relation(ep) for ep in mrs.rels],
        hcons=[HCons(names[hi], kind, names[lo]) for hi, kind, lo in mrs.hcons],
        icons=[ICons(names[left], kind, names[right]) for left, kind, right in mrs.icons],
        variables=variables,
        lnk=mrs.lnk,
        surface=mrs.surface,
        identifier=mrs.identifier,
    )
