# The C types of the modules in this folder, which are compiled as one. Local variables are inferred from these.
# A member that is just `cdef` is reached only through a variable with a C type: declare each function that uses one.
# A class with `no_gc` has many objects, none of which is ever in a cycle, so the collector needn't visit them.
cimport cython

from tfs._kernel_c cimport (
    Graph, Restrictor, Tables, Workspace, arcs_at, content_of, inequalities_of, node_under, size_of, type_at
)

cdef int ANY_TYPE
cdef int[::1] NO_CELLS
cdef double ROUNDING, WORST


# budget.py

@cython.final
cdef class Budget:
    cdef readonly object limits, longest_chain
    cdef readonly dict faults
    cdef public Py_ssize_t edges, bytes
    cdef Py_ssize_t most_edges, most_bytes, _pairings
    cdef dict _edges_by_rule

    cpdef spend(self, rule, Py_ssize_t cells)
    cpdef hold(self, Py_ssize_t cells)


# quick_check.py

@cython.final
@cython.no_gc
cdef class Vector:
    cdef int size, last_clash
    cdef int[::1] types


@cython.locals(may_clash=bint)
cdef bint are_compatible(Tables tables, Vector wanted, Vector found) except -1


@cython.final
cdef class Paths:
    cdef readonly list paths
    cdef int size, step_count
    cdef int[::1] origins, features, ends


@cython.final
cdef class VectorMaker:
    cdef Workspace space
    cdef int[::1] block, nodes
    cdef Py_ssize_t used

    cdef Vector vector_at(self, Paths paths, int root)
    cdef Vector vector_in(self, Paths paths, Graph graph, int root)
    @cython.locals(vector=Vector)
    cdef inline Vector _blank(self, Paths paths)
    cdef _make_room(self, Paths paths)


@cython.locals(first_arc=int, arc=int)
cdef int value_in(Graph graph, int node, int feature) except -2


@cython.final
cdef class QuickCheck:
    cdef readonly Paths paths
    cdef bint is_learning
    cdef int examined
    cdef dict failures
    cdef object lock

    cdef learn(self, tuple path)


@cython.locals(step=Step, seen=bytearray, differs=bint, first_arc=int, arc=int, value=int)
cdef tuple path_of_difference(Graph first, Graph second, known)


@cython.locals(step=Step, seen=bytearray, first_arc=int, arc=int, value=int)
cdef tuple path_of_clash(Workspace space, int root, Graph graph)


@cython.final
@cython.no_gc
cdef class Step:
    cdef Step before
    cdef int feature, node, offset

    cdef tuple path(self)


# unfilling.py

@cython.final
cdef class Defaults:
    cdef Tables tables
    cdef Restrictor restrictor
    cdef int[::1] types
    cdef readonly object constraints

    cdef inline int type_of(self, int feature) except -1
    cdef int _find_type(self, int feature) except -1
    @cython.locals(node=int, count=int, constraint=Graph)
    cpdef int load_filled(self, Workspace space, Graph graph) except -1
    @cython.locals(own=int, own_end=int, implied=int, implied_end=int, end=int, feature=int, value=int)
    cdef int _fill(self, Workspace space, int node, Graph constraint) except -1


@cython.final
cdef class Copier:
    cdef readonly Workspace space
    cdef Restrictor restrictor
    cdef readonly Defaults defaults
    cdef int[::1] nodes

    cpdef Graph copy(self, int whole, int root)
    cpdef Graph copy_of(self, Graph graph)
    cdef int _unfill(self) except -1
    @cython.locals(count=int, node=int, end=int, arc=int, value=int, is_default=bint)
    cdef int _weigh_arcs(self) except -1
    @cython.locals(size=int, index=int, kept=int, arc=int)
    cdef int _measure(self, int count) except -1
    @cython.locals(start=int, end=int, copy=int, arc=int)
    cdef int _close_gaps(self, int count, int size) except -1


# rules.py

@cython.final
cdef class Slot:
    cdef readonly object rule, name
    cdef readonly int position, number, mother, node
    cdef readonly Graph graph
    cdef readonly bint is_left_of_key, is_spanning_only, is_late
    cdef public Slot first, next, general
    cdef Vector vector

    cdef tuple in_surface_order(self, tuple filled)


@cython.final
cdef class FilterRow:
    cdef int[::1] allows
    cdef list unary, keys


@cython.final
cdef class RuleTable:
    cdef readonly Tables tables
    cdef readonly Restrictor restrictor
    cdef readonly Defaults defaults
    cdef readonly QuickCheck quick_check
    cdef readonly list slots
    cdef readonly dict first_slots
    cdef bint filters
    cdef FilterRow any_slot
    cdef dict rows


# accessibility.py

@cython.final
cdef class Accessibility:
    cdef int skolem
    cdef dict bits, known
    cdef list ties
    cdef object covers

    cdef object needed(self)
    @cython.locals(node=int, arc=int, end=int)
    cdef bint admits(self, Graph graph) except -1


# edges.py

@cython.final
@cython.no_gc
cdef class Edge:
    cdef readonly Graph graph
    cdef readonly object rule, word
    cdef readonly tuple daughters
    cdef public int start, end, chain
    cdef public bint is_forgiven
    cdef readonly list packed
    cdef FilterRow row
    cdef Slot origin
    cdef Vector vector


@cython.final
@cython.no_gc
cdef class Active:
    cdef Slot slot
    cdef tuple daughters
    cdef Vector vector
    cdef bint has_failed, is_forgiven


@cython.locals(edge=Edge)
cdef bint has_forgiven(tuple edges) except -1


@cython.final
cdef class Combiner:
    cdef readonly RuleTable table
    cdef readonly Tables tables
    cdef readonly long long unifications
    cdef QuickCheck quick_check
    cdef Budget budget
    cdef object solver
    cdef Workspace space
    cdef readonly Copier copier
    cdef VectorMaker vectors
    cdef Accessibility accessibility

    cdef Vector vector_at(self, int node)
    cdef inline Vector vector_of(self, Edge edge)
    cdef inline Vector slot_vector(self, Slot slot)
    cpdef bint may_fill(self, Slot slot, Edge edge) except -1
    cpdef bint fills(self, Slot slot, Edge edge) except -1
    cdef inline FilterRow row_of(self, Edge edge)
    cdef FilterRow _row(self, Slot origin)
    @cython.locals(slot=Slot)
    cpdef list unary_slots(self, Edge edge)
    cpdef bint may_try(self, Slot slot, Edge edge) except -1
    @cython.locals(mother=Edge)
    cpdef list mothers(self, Slot slot, Edge edge)
    @cython.locals(slot=Slot)
    cdef start(self, Edge edge, list leftward, list rightward)
    @cython.locals(edge=Edge, outer_mark=int, base=int)
    cdef int extend(self, Active active, list edges, list made, list waiting) except -1
    cdef inline bint _may_extend(self, Active active, Edge edge) except -1
    @cython.locals(daughter=Edge)
    cdef int _load(self, Active active) except -1
    cdef bint _unify_or_learn(self, int node, Graph graph) except -1
    cdef finish(self, Slot slot, int base, tuple filled, list made)
    @cython.locals(edge=Edge)
    cdef _add_phrase(self, Graph graph, rule, tuple daughters, Slot slot, list made)


# near_misses.py

@cython.final
cdef class NearMissFinder:
    cdef Combiner combiner
    cdef Workspace space
    cdef list starting, ending, clashes, found
    cdef int most_clashes, attempts

    @cython.locals(slot=Slot)
    cpdef list with_key(self, Edge edge)
    cdef list _neighbours(self, Slot slot, int start, int end)
    cdef int _differences(self, Vector wanted, Edge edge) except -1
    @cython.locals(edge=Edge)
    cdef _take(self, Slot slot, int base, tuple filled, int start, int end)
    cdef int _unify(self, int node, Edge edge) except -1
    cdef _finish(self, Slot slot, int base, tuple filled, int width, int clashes)


# packing.py

@cython.final
@cython.no_gc
cdef class Cell:
    cdef readonly list hosts
    cdef int used
    cdef dict by_content
    cdef list leftward, rightward, fitting

    @cython.locals(edges=list, edge=Edge)
    cdef int offer(self, Combiner combiner, Active active, list made, list waiting) except -1
    @cython.locals(edge=Edge)
    cdef tidy(self)


@cython.final
cdef class Packer:
    cdef Combiner combiner
    cdef Tables tables
    cdef bint packs, only_equal
    cdef int[::1] first_seen, second_seen, pairs
    cdef int comparisons

    @cython.locals(edge=Edge, host=Edge, slot=Slot, mother=Edge)
    cpdef fill(self, Cell cell, list edges, bint is_spanning)
    cdef bint _is_packed(self, Cell cell, Edge edge) except -1
    @cython.locals(host=Edge, key=object)
    cdef bint _is_packed_by_content(self, Cell cell, Edge edge) except -1
    @cython.locals(host=Edge, index=int)
    cdef bint _is_packed_by_subsumption(self, Cell cell, Edge edge) except -1
    cdef inline int _compare(self, Edge first, Edge second, bint is_crowded) except -1
    cdef inline int _compare_vectors(self, Vector first, Vector second) except -1
    cdef inline int _compare_types(self, int first, int second) except -1
    @cython.locals(top=int, is_a_seen=bint, is_b_seen=bint)
    cdef int _compare_graphs(self, Graph first, Graph second, int order) except -1
    cdef int _prepare(self, int cells) except -1
    @cython.locals(pushed=int, arc_a=int, arc_b=int, end_a=int, end_b=int, difference=int)
    cdef inline int _push_shared_arcs(self, Graph first, int a, Graph second, int b, int top) except -1


cdef pack(Edge edge, Edge host)
@cython.locals(current=Edge, each=Edge)
cdef bint is_made_from(Edge edge, Edge host) except -1


# spans.py

@cython.final
cdef class SpanChart:
    cdef Combiner combiner
    cdef Packer packer
    cdef readonly int length
    cdef list cells

    cpdef fill(self, dict words)
    @cython.locals(cell=Cell)
    cpdef tidy(self)
    cdef inline Cell _cell(self, int start, int end)
    @cython.locals(edge=Edge, active=Active, middle=int, made=list)
    cdef _fill_span(self, int start, int end, list words)
    @cython.locals(active=Active, is_too_short=bint)
    cdef _extend_all(self, list actives, Cell offered, bint is_spanning, list made, list waiting)


# coverage.py

@cython.final
@cython.no_gc
cdef class Place:
    cdef readonly object covers
    cdef readonly int empty_words
    cdef readonly Cell cell
    cdef list made, actives


@cython.final
cdef class CoverageChart:
    cdef Combiner combiner
    cdef Packer packer
    cdef Accessibility accessibility
    cdef list instances
    cdef int most_empty_words
    cdef bint drops_repeats
    cdef dict by_size
    cdef readonly list places

    cpdef fill(self)
    @cython.locals(place=Place)
    cpdef tidy(self)
    cdef Place _place(self, covers, int empty_words)
    @cython.locals(edge=Edge, other=Place, first=int)
    cdef _complete(self, Place place)
    @cython.locals(slot=Slot, edge=Edge, made=list, waiting=list)
    cdef _start_instances(self, Place place)
    @cython.locals(active=Active, made=list, waiting=list)
    cdef _combine(self, Place takers, Place offered)
    @cython.locals(place=Place)
    cdef _keep(self, covers, int empty_words, list made, list waiting)


@cython.locals(outer=Edge, host=Edge, inner=Edge)
cdef bint is_repeat(Edge edge) except -1


# signs.py

@cython.final
cdef class SignBuilder:
    cdef object ready
    cdef Budget budget
    cdef bint is_exact
    cdef Copier copier
    cdef dict trees, slots

    cpdef tree(self, Edge edge, tuple daughters)
    cdef phrase(self, rule, tuple daughters)
    cdef Slot _first_slot(self, rule)
    cdef Graph _mother(self, Slot first, tuple daughters)


cpdef bint unifies(Workspace space, Graph a, Graph b) except -1


# words.py

@cython.final
@cython.no_gc
cdef class Progress:
    cdef tuple analyses
    cdef set forms
    cdef object affixes_left
    cdef bint is_finished
    cdef dict following

    cdef dict next_affixes(self)
    @cython.locals(form=tuple)
    cdef dict _reached(self)
    cdef _distance(self, tuple form)


@cython.final
cdef class WordFinder:
    cdef readonly list unfinished, refused
    cdef list finished
    cdef object grammar, morphology
    cdef Budget budget
    cdef Combiner combiner
    cdef bint has_rules
    cdef dict tokens_from, analyses

    cdef _analysis(self, token, tuple ends)
    cdef Progress _stem(self, tuple analyses, set forms)
    @cython.locals(stem=Progress)
    cdef _look_up(self, token)
    cdef _add_of_several_words(self, entry, token)
    cdef list _after(self, tuple row)
    cdef _add(self, entry, tuple tokens, Progress stem)
    @cython.locals(edge=Edge, progress=Progress)
    cdef _inflect(self, entry, Progress stem)
    @cython.locals(slot=Slot, mother=Edge)
    cdef list _next_steps(self, tree, Edge edge, Progress progress)


# unpacking.py

@cython.final
@cython.no_gc
cdef class Way:
    cdef Edge edge
    cdef tuple daughters
    cdef double weight

    @cython.locals(daughter=ForestNode)
    cdef double best_score(self)


@cython.final
@cython.no_gc
cdef class ForestNode:
    cdef list edges, ways, heap, trees, scores
    cdef object label, context
    cdef bint is_scored
    cdef double best
    cdef Py_ssize_t arrivals, wanted

    cdef inline bint has_answer(self, Py_ssize_t rank) except -1
    @cython.locals(cost=double)
    cdef bint is_outdone(self, double score) except -1
    cdef push(self, double score, Way way, tuple ranks)


@cython.final
cdef class Unpacker:
    cdef object weigh, limits
    cdef bint is_ranked
    cdef SignBuilder signs
    cdef dict groups, nodes, nodes_below, plain_nodes
    cdef Py_ssize_t failures, given
    cdef ForestNode top

    @cython.locals(node=ForestNode)
    cdef ForestNode _plain_node(self, Edge host)
    @cython.locals(nodes=list)
    cdef list _below(self, Edge host, parent)
    @cython.locals(groups=dict)
    cdef dict _grouped(self, Edge host)
    @cython.locals(edge=Edge)
    cdef list _ways(self, ForestNode node)
    @cython.locals(daughter=ForestNode)
    cdef _add_ranked_ways(self, list ways, Edge edge, context)
    @cython.locals(node=ForestNode, way=Way, daughter=ForestNode)
    cdef _score(self, ForestNode top)
    @cython.locals(node=ForestNode, way=Way, daughter=ForestNode, ranks=tuple)
    cdef _seek(self, ForestNode top, Py_ssize_t rank)
    @cython.locals(daughter=ForestNode, position=int)
    cdef int _first_lacking(self, Way way, tuple ranks) except -1
    @cython.locals(daughter=ForestNode, below=double, rank=Py_ssize_t)
    cdef _try(self, ForestNode node, Way way, tuple ranks)
    cdef _count_failure(self, Way way)


cdef label_of(Edge edge)
cdef list in_order_of_writing(Edge host)


# lattice.py

@cython.final
@cython.no_gc
cdef class Item:
    cdef readonly object extent, start, end, word
    cdef readonly Edge edge
    cdef bint is_removed


@cython.final
cdef class PositionTest:
    cdef int left, right
    cdef bint must_touch, must_cover

    @cython.locals(left=Item, right=Item)
    cdef bint holds(self, list row) except -1


@cython.final
cdef class Demand:
    cdef Slot slot
    cdef bint is_input
    cdef list expressions, tests

    @cython.locals(test=PositionTest)
    cdef bint is_in_place(self, list row) except -1


@cython.final
cdef class ItemLattice:
    cdef readonly list items
    cdef object types, budget
    cdef Combiner combiner
    cdef list row, fits
    cdef set tried
    cdef dict changes

    @cython.locals(demand=Demand, item=Item, has_changed=bint)
    cdef bint _choose(self, rule, list demands, list items) except -1
    @cython.locals(item=Item)
    cdef bint _is_new(self, Demand first) except -1
    @cython.locals(known=dict)
    cdef dict _fit(self, Demand demand, Item item)
    cdef dict _matches(self, Demand demand, Graph graph)
    cdef _timed(self, Demand demand, pattern, text)
    cdef bint _apply(self, rule, list demands) except -1
    @cython.locals(item=Item, node=int)
    cdef list _outputs(self, rule, list demands)
    @cython.locals(item=Item, demand=Demand)
    cdef bint _replace_inputs(self, rule, list demands, list outputs) except -1
    @cython.locals(item=Item)
    cdef Item _equal_item(self, Item output)


# mrs_reading.py

cpdef int follow(Workspace space, int node, tuple path) except -1
cpdef list list_items(Workspace space, int cell, int first, int rest)


@cython.final
cdef class MrsReader:
    cdef object semantics, naming, text_of, roles
    cdef tuple skolem
    cdef Workspace space
    cdef int sign, named_types
    cdef dict names, variables

    cdef _constant(self, int node)
    cdef _name_of_type(self, int node)
    @cython.locals(arc=int)
    cdef _relation(self, int node, find_span)
    cdef tuple _own_span(self, int relation)
    cdef list _constraints(self, path, sides)
    cdef bint _is_variable(self, int node) except -1
    cdef _variable(self, int node)
    @cython.locals(node=int, arc=int)
    cdef tuple _types_under(self, int variable)
