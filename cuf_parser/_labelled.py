"""Labelled terms as input. Their parser is built only when some are read."""

from __future__ import annotations

from tfs.internal.syntax import Predication
from tfs_base.errors import Location
from tfs_base.limits import Limits


def parse_labelled(start: Location, limits: Limits) -> list[Predication]:
    """One list of labelled terms, as an input has it."""
    from cuf_parser._vit import read_predications

    return read_predications(start, limits)
