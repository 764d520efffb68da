"""The kernel's workspace on its own, under a hierarchy of a few lines and with no grammar around it.

        top                 `animal` and `machine` meet in `robot_dog`, whose constraint gives it a BATTERY.
    /    |     \\
animal machine  stone       `stone` meets nothing but `top`.
    \\    |
    robot_dog
"""

import itertools
import math
import random
import sys
from threading import RLock

import pytest

import tfs
from hierarchies._lending import Lender
from tfs._backend import Graph, Node, Tables, Workspace, content_of, nodes_of, subsumes_graph, unify

BOTTOM, TOP, ANIMAL, MACHINE, STONE, ROBOT_DOG = range(6)
FRIEND, OWNER, BATTERY = range(3)
DESCENDANTS = {
    BOTTOM: set(),
    TOP: {TOP, ANIMAL, MACHINE, STONE, ROBOT_DOG},
    ANIMAL: {ANIMAL, ROBOT_DOG},
    MACHINE: {MACHINE, ROBOT_DOG},
    STONE: {STONE},
    ROBOT_DOG: {ROBOT_DOG},
}


class Toy:
    """Both the hierarchy and the callbacks."""

    def __init__(self, *, closed=False, **limits):
        self.closed = closed
        self.limits = tfs.Limits(**limits)
        self.lock = RLock()
        self.several = {}
        self.lender = Lender(kept=0)
        self.domains = {FRIEND: TOP, OWNER: ANIMAL, BATTERY: ROBOT_DOG}
        self.ranges = {FRIEND: TOP, OWNER: ANIMAL, BATTERY: MACHINE}
        self.meets_asked = []
        self.tables = Tables(self, self, Graph)

    def meet(self, a, b):
        self.meets_asked.append((a, b))
        common = DESCENDANTS[a] & DESCENDANTS[b]
        return next(type_ for type_, below in DESCENDANTS.items() if below == common)

    def constant(self, type_):
        return BOTTOM

    def expand(self, type_):
        space = Workspace(self.tables)
        arcs = {BATTERY: space.leaf(MACHINE)} if type_ == ROBOT_DOG else {}
        return space.freeze(space.node(type_, arcs, 0), Graph)

    def pause(self):
        pass


@pytest.fixture
def space():
    return Workspace(Toy().tables)


def node(space, type_, arcs):
    return space.node(type_, arcs, 0)


def chain(space, length):
    """So many nodes, each the FRIEND of the one before."""
    root = space.leaf(TOP)
    for _ in range(length - 1):
        root = node(space, TOP, {FRIEND: root})
    return root


def loop(space):
    """A node that is its own FRIEND."""
    inner = space.leaf(TOP)
    outer = node(space, TOP, {FRIEND: inner})
    assert space.unify(outer, inner)
    return outer


def content(space, root):
    return content_of(space.snapshot(root, Graph))


# Unification


def test_two_nodes_become_one_with_the_meet_of_their_types(space):
    animal, machine = space.leaf(ANIMAL), space.leaf(MACHINE)
    assert space.unify(animal, machine)
    assert space.find(animal) == space.find(machine)
    assert space.type_of(animal) == ROBOT_DOG


def test_disjoint_types_fail_at_any_depth(space):
    assert not space.unify(space.leaf(ANIMAL), space.leaf(STONE))
    assert not space.unify(
        node(space, TOP, {FRIEND: space.leaf(ANIMAL)}), node(space, TOP, {FRIEND: space.leaf(STONE)})
    )


def test_the_result_has_the_features_of_both(space):
    owner, battery = space.leaf(ANIMAL), space.leaf(MACHINE)
    ours, theirs = space.leaf(ANIMAL), space.leaf(TOP)
    left = node(space, TOP, {FRIEND: ours, BATTERY: battery})
    right = node(space, TOP, {FRIEND: theirs, OWNER: owner})
    assert space.unify(left, right)
    assert space.arcs(left) == {FRIEND: space.find(theirs), OWNER: owner, BATTERY: battery}
    assert space.find(ours) == space.find(theirs)
    assert space.own_arc(left, OWNER) == 0


def test_a_shared_node_carries_a_clash_from_one_path_to_the_other(space):
    shared = space.leaf(TOP)
    left = node(space, TOP, {FRIEND: shared, OWNER: shared})
    right = node(space, TOP, {FRIEND: space.leaf(STONE), OWNER: space.leaf(ANIMAL)})
    assert not space.unify(left, right)


def test_a_cycle_swallows_a_chain(space):
    root = loop(space)
    assert space.unify(root, chain(space, 5))
    assert nodes_of(space.freeze(root, Graph)) == {0: Node(TOP, {FRIEND: 0})}


def test_recorded_clashes_do_not_stop_a_unification(space):
    first, second = space.leaf(ANIMAL), space.leaf(STONE)
    left = node(space, TOP, {FRIEND: first, OWNER: second})
    right = node(space, TOP, {FRIEND: space.leaf(STONE), OWNER: space.leaf(MACHINE)})
    space.clashes = []
    assert space.unify(left, right)
    assert space.clashes == [(first, ANIMAL, STONE), (second, STONE, MACHINE)]


def test_a_skolem_node_merges_with_a_plain_node_and_with_no_other_skolem(space):
    first, plain, second = space.node(TOP, {}, 7), node(space, TOP, {FRIEND: space.leaf(TOP)}), space.leaf(TOP)
    space.skolemise(second, 8)
    assert space.unify(first, plain)
    assert space.label(plain) == 7
    assert not space.unify(plain, second)


def test_extending_a_node_obeys_appropriateness(space):
    root = space.leaf(TOP)
    owner = space.extend(root, OWNER)
    assert (space.type_of(root), space.type_of(owner)) == (ANIMAL, ANIMAL)
    assert space.extend(root, OWNER) == owner
    assert space.extend(space.leaf(STONE), OWNER) == 0


def test_a_meet_is_asked_of_the_hierarchy_once():
    toy = Toy()
    space = Workspace(toy.tables)
    for _ in range(3):
        space.unify(space.leaf(ANIMAL), space.leaf(MACHINE))
    assert toy.meets_asked == [(ANIMAL, MACHINE)]


def test_the_table_of_meets_grows_and_forgets_none():
    """Here the types are numbers, and two meet in their greatest common divisor. Some are too large to be packed."""
    toy = Toy()

    def meet(a, b):
        toy.meets_asked.append((a, b))
        return math.gcd(a, b)

    toy.meet = meet
    small = list(itertools.permutations(range(1, 80), 2))
    large = [(2**21, 6), (6, 2**21 + 6), (2**22, 2**23)]
    for _ in range(2):
        assert [toy.tables.meet(a, b) for a, b in small + large] == [math.gcd(a, b) for a, b in small + large]
    assert toy.meets_asked == small + large + large


def test_a_meet_is_found_although_another_thread_makes_the_table_grow_during_the_look_up():
    """Only an uncompiled look-up can be interrupted. A profiler does the other thread's work, at its first call."""
    toy = Toy()
    toy.meet = math.gcd
    tables = toy.tables

    def interrupt(frame, event, _argument):
        if event == "call" and frame.f_back.f_code.co_name == "meet":
            sys.setprofile(None)
            for a, b in itertools.permutations(range(1, 150), 2):
                tables.meet(a, b)

    sys.setprofile(interrupt)
    try:
        assert tables.meet(12, 18) == 6
    finally:
        sys.setprofile(None)


# The trail


def test_undo_clears_up_after_a_failure_half_way(space):
    left = node(space, ANIMAL, {FRIEND: space.leaf(TOP), OWNER: space.leaf(ANIMAL)})
    right = node(space, MACHINE, {FRIEND: space.leaf(STONE), OWNER: space.leaf(STONE), BATTERY: space.leaf(TOP)})
    before = content(space, left), content(space, right)
    mark = space.mark()
    assert not space.unify(left, right)
    assert space.type_of(left) == ROBOT_DOG
    space.undo(mark)
    assert (content(space, left), content(space, right)) == before


def test_marks_nest_and_undo_frees_what_was_built(space):
    root = space.leaf(TOP)
    size = space.top
    outer = space.mark()
    space.narrow(root, ANIMAL)
    inner = space.mark()
    space.extend(root, BATTERY)
    space.undo(inner)
    assert (space.type_of(root), space.arcs(root)) == (ANIMAL, {})
    space.undo(outer)
    assert space.type_of(root) == TOP
    assert space.top == size


@pytest.mark.parametrize("seed", range(10))
def test_undo_restores_the_nodes_that_were_built_between_marks(space, seed):
    rng = random.Random(seed)
    roots = [space.leaf(TOP)]
    saved = []
    undone = 0
    for _ in range(200):
        step = rng.choice(["build", "build", "unify", "unify", "mark", "undo"])
        if step == "build":
            roots.append(node(space, rng.choice([TOP, TOP, ANIMAL, MACHINE]), {FRIEND: rng.choice(roots)}))
        elif step == "unify":
            assert space.unify(rng.choice(roots), rng.choice(roots))
        elif step == "mark":
            saved.append(([content(space, root) for root in roots], space.mark()))
        elif saved:
            contents, mark = saved.pop()
            space.undo(mark)
            del roots[len(contents) :]
            assert [content(space, root) for root in roots] == contents
            undone += 1
    assert undone


def test_undo_takes_back_the_shortcuts_that_find_made(space):
    first, second, third = space.leaf(TOP), space.leaf(TOP), space.leaf(TOP)
    space.unify(second, third)
    mark = space.mark()
    space.unify(first, second)
    assert space.find(third) == first
    space.undo(mark)
    assert space.find(third) == second


def test_touched_lists_only_older_nodes_that_learnt_something(space):
    learns, knows = space.leaf(ANIMAL), space.leaf(ANIMAL)
    limit = space.top
    mark = space.mark()
    space.unify(knows, space.leaf(TOP))
    assert space.touched(mark, limit) == []
    space.unify(learns, space.leaf(MACHINE))
    assert [learns <= cell < knows for cell in space.touched(mark, limit)] == [True]


def test_every_buffer_grows_and_the_trail_still_undoes_it_all(space):
    width = 3_000
    left = node(space, TOP, {feature: space.leaf(ANIMAL) for feature in range(width)})
    right = node(space, TOP, {feature: space.leaf(MACHINE) for feature in range(width)})
    before = content(space, left)
    mark = space.mark()
    assert space.unify(left, right)
    assert [each.type for each in nodes_of(space.freeze(left, Graph)).values()].count(ROBOT_DOG) == width
    space.undo(mark)
    assert content(space, left) == before


def test_the_heap_stops_at_its_limit():
    with pytest.raises(tfs.LimitError, match="limit nodes"):
        chain(Workspace(Toy(nodes=500).tables), 5_000)


def test_a_released_workspace_comes_back_empty():
    tables = Toy().tables
    space = tables.acquire()
    first_address = space.leaf(TOP)
    space.clashes = []
    assert tables.acquire() is not space
    tables.release(space)
    assert tables.acquire() is space
    assert space.leaf(TOP) == first_address
    assert space.clashes is None


# Freezing and loading


def test_a_graph_is_laid_out_depth_first_with_its_sharing(space):
    shared = space.leaf(STONE)
    root = node(space, ANIMAL, {OWNER: shared, FRIEND: node(space, MACHINE, {FRIEND: shared})})
    # A node takes three cells, and two more for each arc.
    assert nodes_of(space.freeze(root, Graph)) == {
        0: Node(ANIMAL, {FRIEND: 7, OWNER: 12}),
        7: Node(MACHINE, {FRIEND: 12}),
        12: Node(STONE, {}),
    }


def test_how_a_graph_was_built_does_not_show(space):
    whole = node(space, ANIMAL, {FRIEND: space.leaf(TOP), OWNER: space.leaf(ANIMAL)})
    stepwise = space.node(TOP, {}, 3)
    space.extend(stepwise, OWNER)
    space.extend(stepwise, FRIEND)
    assert content(space, stepwise) == content(space, whole)


def test_each_load_is_a_copy_of_its_own(space):
    graph = space.freeze(chain(space, 3), Graph)
    first, second = space.load(graph), space.load(graph)
    space.narrow(space.arc(first, FRIEND), STONE)
    assert content(space, first) != content_of(graph)
    assert content(space, second) == content_of(graph)


def test_reachable_gives_shortest_routes(space):
    shared = space.leaf(TOP)
    middle = node(space, TOP, {FRIEND: shared})
    root = node(space, TOP, {FRIEND: middle, OWNER: shared})
    assert space.reachable([root]) == {root: (0, 0), middle: (root, FRIEND), shared: (root, OWNER)}


# A closed hierarchy


def test_a_new_meet_brings_in_its_constraint():
    space = Workspace(Toy(closed=True).tables)
    root = space.leaf(ANIMAL)
    assert space.unify(root, space.leaf(MACHINE))
    assert space.type_of(space.arc(root, BATTERY)) == MACHINE


def test_a_cycle_can_be_looked_at_but_not_frozen():
    space = Workspace(Toy(closed=True).tables)
    root = loop(space)
    assert space.freeze(root, Graph) is None
    assert nodes_of(space.snapshot(root, Graph)) == {0: Node(TOP, {FRIEND: 0})}


# Subsumption, and whole graphs


@pytest.fixture
def graphs(space):
    shared = space.leaf(ANIMAL)
    roots = {
        "anything": space.leaf(TOP),
        "a friend": node(space, TOP, {FRIEND: space.leaf(TOP)}),
        "two animals": node(space, TOP, {FRIEND: space.leaf(ANIMAL), OWNER: space.leaf(ANIMAL)}),
        "one animal": node(space, TOP, {FRIEND: shared, OWNER: shared}),
        "a stone": node(space, TOP, {FRIEND: space.leaf(STONE)}),
    }
    return {name: space.freeze(root, Graph) for name, root in roots.items()}


@pytest.mark.parametrize(
    ("general", "specific"), [("anything", "a friend"), ("a friend", "a stone"), ("two animals", "one animal")]
)
def test_features_types_and_sharing_each_make_a_graph_more_specific(graphs, general, specific):
    assert subsumes_graph(graphs[general], graphs[specific])
    assert not subsumes_graph(graphs[specific], graphs[general])


def test_fits_tests_either_way_and_changes_nothing(space, graphs):
    root = space.load(graphs["two animals"])
    size = space.top
    assert not space.fits(graphs["one animal"], (0,), (root,), True)
    assert space.fits(graphs["one animal"], (0,), (root,), False)
    assert not space.fits(graphs["a stone"], (0,), (root,), False)
    assert content(space, root) == content_of(graphs["two animals"])
    assert space.top == size


def test_fits_needs_every_part_to_fit(space, graphs):
    stone, friendly = space.leaf(STONE), space.load(graphs["a friend"])
    friend_offset = nodes_of(graphs["a friend"])[0].arcs[FRIEND]
    assert not space.fits(graphs["a friend"], (0, friend_offset), (stone, friendly), True)


def test_whole_graphs_unify_into_a_new_one(graphs):
    assert content_of(unify(graphs["a friend"], graphs["one animal"])) == content_of(graphs["one animal"])
    assert unify(graphs["a stone"], graphs["one animal"]) is None


def test_a_clash_too_deep_for_a_glance_is_still_found(space):
    def ending_in(type_):
        root = space.leaf(type_)
        for _ in range(2_000):
            root = node(space, TOP, {FRIEND: root})
        return space.freeze(root, Graph)

    assert unify(ending_in(ANIMAL), ending_in(STONE)) is None
    assert content_of(unify(ending_in(ANIMAL), ending_in(MACHINE))) == content_of(ending_in(ROBOT_DOG))


def test_only_structures_unify(graphs):
    with pytest.raises(tfs.UsageError, match="not str"):
        unify(graphs["anything"], "top")
    with pytest.raises(tfs.UsageError, match="not int"):
        unify(1, graphs["anything"])


# Wide nodes


@pytest.mark.parametrize("seed", range(5))
def test_nodes_of_any_width_gain_arcs_and_lose_them_again_on_undo(space, seed):
    """The model of a node is the set of its features. The value of each is a stone if its number is odd."""
    rng = random.Random(seed)

    def with_features(features):
        return node(space, TOP, {feature: space.leaf(STONE if feature % 2 else ANIMAL) for feature in features})

    features = set(rng.sample(range(300), 25))
    root = with_features(features)
    earlier = []
    for _ in range(200):
        if earlier and rng.random() < 0.3:
            mark, features = earlier.pop()
            space.undo(mark)
        else:
            earlier.append((space.mark(), features))
            more = rng.sample(range(300), rng.choice([1, 1, 1, 3, 40]))
            assert space.unify(*rng.sample([root, with_features(more)], 2))
            features = features | set(more)
        types = {feature: space.type_of(value) for feature, value in space.arcs(root).items()}
        assert list(types.items()) == [(feature, STONE if feature % 2 else ANIMAL) for feature in sorted(features)]
        assert {feature for feature in range(300) if space.arc(root, feature)} == features


def test_a_node_that_gains_its_features_one_by_one_takes_room_in_proportion(space):
    root = space.leaf(TOP)
    for feature in reversed(range(2_000)):
        assert space.unify(root, node(space, TOP, {feature: space.leaf(TOP)}))
    assert len(space.arcs(root)) == 2_000
    assert space.top < 20 * 2_000
