"""Seeded inputs for the benchmarks."""

from __future__ import annotations

import random
from collections import Counter
from itertools import accumulate
from pathlib import Path

from delphin.mrs import EP, MRS, HCons

import cuf_parser

ROLES = "HANDEL, ARG0, ARG1, ARG2, ARG3, ARG4, ARG, RSTR, BODY, CARG"
SORTS = ["NUM: sg", "NUM: pl", "PERS: 3", "TENSE: pres", "TENSE: past", "PROG: +", "x", "e"]


def quoted(name: str) -> str:
    """Any name, as CUF reads it."""
    escaped = name.replace("\\", "\\\\").replace("'", "\\'")
    return f"'{escaped}'"


def rule_base(mrss: list[MRS], semi: Path, size: int, seed: int = 1) -> str:
    """Rules over the corpus's own predicates: a tenth complex, a fifth with sorts or conditions, the rest one-to-one.

    Every predicate gets one plain rule. The others are dealt out by the square root of a predicate's frequency.
    Complex rules and conditions pair it with another predicate of the corpus, drawn in the same way.
    """
    header = f":- use(mrs).\n:- include('{semi.as_posix()}').\n:- passthrough.\n:- link({ROLES}).\n"
    types = cuf_parser.loads(header).types
    counts = Counter(ep.predicate for mrs in mrss for ep in mrs.rels)
    names = [name for name in sorted(counts) if name in types and types.subsumes("relation", quoted(name))]
    weights = list(accumulate(counts[name] ** 0.5 for name in names))
    names = [*map(quoted, names)]
    rng = random.Random(seed)

    def pick() -> str:
        return rng.choices(names, cum_weights=weights)[0]

    def other() -> str:
        return rng.choice(names)

    kinds = ["complex"] * (size // 10) + ["sort", "test", "condition"] * (size // 15)
    sources = [(name, "plain") for name in names] + [(pick(), kind) for kind in kinds]
    sources += [(pick(), "plain") for _ in range(size - len(sources))]
    rng.shuffle(sources)
    forms = {
        "plain": lambda a: f"[{a}] -> [{other()}].",
        "complex": lambda a: f"[{a} & ARG1: X, {pick()} & ARG0: X] -> [{other()} & ARG1: X].",
        "sort": lambda a: f"[{a} & ARG0: ({rng.choice(SORTS)})] -> [{other()}].",
        "test": lambda a: f"[{a} & ARG0: X] if [sort(X, {rng.choice(SORTS)})] -> [{other()} & ARG0: X].",
        "condition": lambda a: f"[{a} & ARG0: X] if [{pick()} & ARG1: X] -> [{other()} & ARG0: X].",
    }
    return header + "\n".join(forms[kind](name) for name, kind in sources)


def signature(size: int, seed: int = 1) -> tuple[str, list[tuple[str, str]]]:
    """A tree of partitions in which one type in five is cross-classified, and pairs of its names to meet."""
    rng = random.Random(seed)
    names, lines = ["t0"], []
    for parent in names:
        dimensions = 2 if rng.random() < 0.2 else 1
        for _ in range(dimensions):
            children = [f"t{len(names) + n}" for n in range(min(rng.randint(2, 6), size - len(names)))]
            names += children
            if children:
                lines.append(f"{parent} = {' | '.join(children)}.")
    return "\n".join(lines), [(rng.choice(names), rng.choice(names)) for _ in range(size // 10)]


def reentrant_term(nodes: int, variant: int, seed: int = 1) -> str:
    """A ternary tree with about so many nodes, in which one leaf in four is shared. Variants unify."""
    shape, own = random.Random(seed), random.Random(variant)
    terms: dict[int, str] = {}
    for number in reversed(range(nodes)):
        children = enumerate("ABC", start=3 * number + 1)  # numbered as in a heap
        arcs = [f"{feature}: ({terms.pop(child)})" for child, feature in children if child < nodes]
        if shape.random() < 0.25:
            leaf = f"X{shape.randrange(nodes // 20)}"
        else:
            leaf = own.choice(["value", "value", f"v{number % 4}"])
        terms[number] = " & ".join(arcs) or leaf
    return terms[0]


TREE_SIGNATURE = "node | value.  value = v0 | v1 | v2 | v3.  node :: A: top, B: top, C: top."


def term_with_constants(nodes: int, variant: int, seed: int = 1) -> str:
    """A binary tree with about so many nodes, whose leaves are constants. Variants unify.

    Each node has one feature that all variants give it, and one of its variant's own choosing.
    """
    own = random.Random(variant)

    def term(size: int, path: str) -> str:
        common = random.Random(f"{seed} {path}")
        if size < 3:
            return f"c{common.randrange(8)}"
        left = size // 2 | 1  # both sizes are odd, as a binary tree's is
        sizes = {common.choice("ABC"): left, own.choice("DE"): size - 1 - left}
        return " & ".join(f"{feature}: ({term(sizes[feature], path + feature)})" for feature in sizes)

    return term(nodes, "")


CONSTANTS_SIGNATURE = (
    "node | value.  value = {c0, c1, c2, c3, c4, c5, c6, c7}.  node :: A: top, B: top, C: top, D: top, E: top."
)


def joined(mrss: list[MRS], relations: int) -> MRS:
    """One MRS of about so many relations, made of the corpus's sentences with their variables renamed apart."""
    eps, hcons, variables = [], [], {}
    for number, mrs in enumerate(mrss, 1):
        if len(eps) + len(mrs.rels) <= relations:
            new = {name: f"{name[0]}{int(name[1:]) + 1000 * number}" for name in mrs.variables}
            variables |= {new[name]: properties for name, properties in mrs.variables.items()}
            for ep in mrs.rels:
                arguments = {role: new.get(value, value) for role, value in ep.args.items()}
                eps.append(EP(ep.predicate, new[ep.label], arguments))
            hcons += [HCons(new[hi], kind, new[lo]) for hi, kind, lo in mrs.hcons]
    return MRS(None, None, eps, hcons, variables=variables)


def extended_jaen(config: Path, folder: Path) -> Path:
    """A configuration for JaEn with its extracted rules, which go just before `rel-nouns.mtr`."""
    home = config.parent
    extracted = "".join(f':include "{path.as_posix()}".\n' for path in sorted(home.glob("../../data/*.mtr")))
    top = (
        (home / "core.tdl")
        .read_text(encoding="utf-8")
        .replace(':include "../rel-nouns', f'{extracted}:include "../rel-nouns')
    )
    for name, text in (("core.tdl", top), (config.name, config.read_text(encoding="utf-8"))):
        (folder / name).write_text(text.replace('"../', f'"{home.as_posix()}/../'), encoding="utf-8")
    return folder / config.name
