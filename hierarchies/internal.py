"""What `hierarchies` offers the packages above it. None of it is public.

`Hierarchy` is what every type system answers. `Lattice` is TDL's. `Signature` is CUF's: it is built from `Axioms`, and
its types are formulas.
"""

from hierarchies._glbs import conjuncts, glb_name, glbs_under, meet_named
from hierarchies._hierarchy import BOTTOM, TOP, DomainAndRange, ExportedType, Hierarchy, Lists
from hierarchies._lattice import Lattice
from hierarchies._lending import Loan
from hierarchies._logic.axioms import Atom, Axioms, Kind
from hierarchies._logic.colouring import uncolourable
from hierarchies._logic.consistency import empty_types, separate_domains
from hierarchies._logic.exclusion import Buckets, ExclusionIndex, positions
from hierarchies._logic.formula import (
    AND,
    FALSE,
    OR,
    TRUE,
    Formula,
    atoms,
    both,
    combine,
    depth,
    either,
    holds,
    negate,
    operands,
    operator_of,
    parts,
    spell,
)
from hierarchies._logic.signature import Signature
from hierarchies._logic.spelling import (
    WORD,
    feature_name,
    is_variable,
    number_name,
    quote,
    spell_feature,
    spell_name,
    unquote,
)

__all__ = [
    "AND",
    "BOTTOM",
    "FALSE",
    "OR",
    "TOP",
    "TRUE",
    "WORD",
    "Atom",
    "Axioms",
    "Buckets",
    "DomainAndRange",
    "ExclusionIndex",
    "ExportedType",
    "Formula",
    "Hierarchy",
    "Kind",
    "Lattice",
    "Lists",
    "Loan",
    "Signature",
    "atoms",
    "both",
    "combine",
    "conjuncts",
    "depth",
    "either",
    "empty_types",
    "feature_name",
    "glb_name",
    "glbs_under",
    "holds",
    "is_variable",
    "meet_named",
    "negate",
    "number_name",
    "operands",
    "operator_of",
    "parts",
    "positions",
    "quote",
    "separate_domains",
    "spell",
    "spell_feature",
    "spell_name",
    "uncolourable",
    "unquote",
]
