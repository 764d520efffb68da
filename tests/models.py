"""Slow, obvious models of the type logic and of unification. They share no code with the toolkit."""

import itertools
import random

import cuf_parser
import tfs


def random_formula(rng, names, depth=2):
    """A formula's CUF text, and its truth as a function of a set of names."""
    if depth == 0 or rng.random() < 0.3:
        name = rng.choice(names)
        return name, lambda world: name in world
    (a, first), (b, second) = random_formula(rng, names, depth - 1), random_formula(rng, names, depth - 1)
    return rng.choice(
        [
            (f"~({a})", lambda world: not first(world)),
            (f"({a} & {b})", lambda world: first(world) and second(world)),
            (f"({a} ; {b})", lambda world: first(world) or second(world)),
        ]
    )


def random_axiom(rng, names):
    parent, *members = rng.sample(names, rng.randint(3, 4))
    (a, first), (b, second) = random_formula(rng, names, 1), random_formula(rng, names)

    def count(world):
        return sum(member in world for member in members)

    return rng.choice(
        [
            (f"{parent} = {' | '.join(members)}.", lambda w: count(w) == (parent in w)),
            (f"{parent} = {' | '.join(members)} | ... .", lambda w: count(w) <= (parent in w)),
            (f"{' | '.join(members)} < {parent}.", lambda w: count(w) <= (parent in w)),
            (f"{', '.join(members)} < {parent}.", lambda w: not count(w) or parent in w),
            (f"{parent} = {' ; '.join(members)}.", lambda w: bool(count(w)) == (parent in w)),
            (f"{' | '.join(members)}.", lambda w: count(w) <= 1),
            (f"{a} < {b}.", lambda w: not first(w) or second(w)),
            (f"{parent} = {b}.", lambda w: (parent in w) == second(w)),
        ]
    )


def random_signature(rng, size=7, axioms=4):
    """Its text, its names, and its truth table: every set of names that can hold together."""
    names = [f"t{n}" for n in range(size)]
    stated = [random_axiom(rng, names) for _ in range(axioms)]
    subsets = (frozenset(itertools.compress(names, bits)) for bits in itertools.product((0, 1), repeat=size))
    worlds = [world for world in subsets if all(holds(world) for _, holds in stated)]
    return "\n".join([f"{', '.join(names)} < cfs.", *(text for text, _ in stated)]), names, worlds


class World:
    """A closed signature of a few maximal types, with features that are declared on several types at once.

    A graph is a list of (set of maximal types, {feature: node}), and its root is node 0.
    """

    COMPLEX, CONSTANTS, FEATURES = "abcd", "pq", "ABC"

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.all = frozenset(self.COMPLEX + self.CONSTANTS)
        self.declared = {}
        lines = [f"thing = {' | '.join(self.COMPLEX)}.  value = {{p, q}}.  any = thing | value."]
        for feature in self.FEATURES:
            common = rng.choice(sorted(self.all))  # so that no two declarations make a type empty
            self.declared[feature] = [
                (self._some(self.COMPLEX), self._some(self.all) | {common}) for _ in range(rng.choice([1, 1, 2, 3]))
            ]
            lines += [f"{self.spell(d)} :: {feature}: {self.spell(r)}." for d, r in self.declared[feature]]
        self.grammar = cuf_parser.loads("\n".join(lines))

    def _some(self, pool, chance=0.6):
        return frozenset(each for each in sorted(pool) if self.rng.random() < chance) or frozenset(pool)

    def spell(self, types):
        return f"({' ; '.join(sorted(types))})"

    def random_graph(self):
        graph = [(self._some(self.all, 0.85), {}) for _ in range(self.rng.randint(1, 3))]
        for node in range(1, len(graph)):
            parent = self.rng.randrange(node)
            graph[parent][1][self.rng.choice([f for f in self.FEATURES if f not in graph[parent][1]])] = node
        for _ in range(self.rng.randint(0, 2)):
            self.rng.choice(graph)[1].setdefault(self.rng.choice(self.FEATURES), self.rng.randrange(len(graph)))
        return graph

    def term(self, graph, node=0, seen=None):
        seen = set() if seen is None else seen
        if node in seen:
            return f"N{node}"
        seen.add(node)
        arcs = [f"{feature}: ({self.term(graph, value, seen)})" for feature, value in graph[node][1].items()]
        return " & ".join([f"N{node}", self.spell(graph[node][0]), *arcs])

    def structure(self, graph):
        try:
            return self.grammar.term(self.term(graph))
        except tfs.UnificationError:
            return None

    def merged(self, first, second):
        """Two graphs with their roots identified, and nothing else worked out."""
        nodes = [[t, dict(arcs)] for t, arcs in first] + [
            [t, {f: v + len(first) for f, v in arcs.items()}] for t, arcs in second
        ]
        alias = {}

        def find(node):
            return find(alias[node]) if node in alias else node

        def merge(a, b):
            a, b = sorted((find(a), find(b)))
            if a != b:
                alias[b] = a
                nodes[a][0] &= nodes[b][0]
                for feature, value in nodes[b][1].items():
                    merge(nodes[find(a)][1].setdefault(feature, value), value)

        merge(0, len(first))
        kept = [node for node in range(len(nodes)) if node not in alias]
        return [(nodes[n][0], {f: kept.index(find(v)) for f, v in nodes[n][1].items()}) for n in kept]

    def solved(self, graph):
        """The graph with just the types that some assignment of maximal types uses, or None if there is none."""

        def allowed(choice):
            return all(
                any(choice[node] in domain for domain, _ in self.declared[feature])
                and all(
                    choice[node] not in domain or choice[value] in values for domain, values in self.declared[feature]
                )
                for node, (_, arcs) in enumerate(graph)
                for feature, value in arcs.items()
            )

        choices = list(filter(allowed, itertools.product(*(sorted(types) for types, _ in graph))))
        return (
            [(frozenset(c[node] for c in choices), arcs) for node, (_, arcs) in enumerate(graph)] if choices else None
        )

    def assert_same(self, structure, graph):
        paths, queue = {0: ()}, [0]
        arrivals = [((), 0)]
        for node in queue:
            assert set(structure[paths[node]].features) == set(graph[node][1])
            for feature, value in graph[node][1].items():
                arrivals.append(((*paths[node], feature), value))
                if value not in paths:
                    paths[value] = (*paths[node], feature)
                    queue.append(value)
        for path, node in arrivals:
            assert {t for t in self.all if self.grammar.types.meet(structure[path].type, t)} == graph[node][0]
            for other_path, other in arrivals:
                one_constant = graph[node][0] == graph[other][0] and graph[node][0] in ({"p"}, {"q"})
                assert structure.shares(path, other_path) == (node == other or one_constant)
