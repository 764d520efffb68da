# The C types of the modules in this folder, which are compiled as one. Local variables are inferred from these.
cimport cython

from tfs._kernel_c cimport Graph, Restrictor, Tables, Workspace, arcs_at, content_of, inequalities_of, size_of, type_at

cdef int ANY_TYPE, MOST_PATHS, FAILURES_TO_LEARN, MOST_EXAMINED, FORGIVEN_CHAIN
cdef int FIRST_SUBSUMES, SECOND_SUBSUMES, EQUAL, MOST_COMPARED, NODE_TYPE, NODE_COUNT, NODE_ARCS


# quick_check.py

@cython.final
cdef class Vector:
    cdef int size
    cdef int[::1] types


cdef bint are_compatible(Tables tables, Vector a, Vector b) except -1


@cython.final
cdef class Paths:
    cdef readonly list paths
    cdef int size, step_count
    cdef int[::1] origins, features, ends

    cdef Vector vector(self, Workspace space, int root, Vector nodes)


@cython.final
cdef class QuickCheck:
    cdef readonly Paths paths
    cdef bint is_learning
    cdef int examined
    cdef dict failures
    cdef object lock

    cdef learn(self, Workspace space, int node, Graph graph)


@cython.locals(node=int, offset=int, path=tuple)
cdef tuple path_of_clash(Workspace space, int root, Graph graph)


# rules.py

@cython.final
cdef class Slot:
    cdef readonly object rule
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
    cdef object budget, solver
    cdef Workspace space
    cdef Vector nodes
    cdef Accessibility accessibility

    cdef Vector vector_at(self, int node)
    cdef Vector _vector_in(self, Graph graph, int node)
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
cdef class Cell:
    cdef readonly list hosts
    cdef int used
    cdef dict by_content
    cdef list leftward, rightward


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
    @cython.locals(host=Edge)
    cdef bint _is_packed_by_content(self, Cell cell, Edge edge) except -1
    @cython.locals(host=Edge, index=int)
    cdef bint _is_packed_by_subsumption(self, Cell cell, Edge edge) except -1
    cdef inline int _compare(self, Edge first, Edge second) except -1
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

    cdef inline Cell _cell(self, int start, int end)
    @cython.locals(edge=Edge, active=Active, middle=int)
    cdef _fill_span(self, int start, int end, list made)
    @cython.locals(active=Active, is_too_short=bint)
    cdef _extend_all(self, list actives, list edges, bint is_spanning, list made, list waiting)


# coverage.py

@cython.final
cdef class Place:
    cdef readonly object covers
    cdef readonly int empty_words
    cdef readonly Cell cell
    cdef list made, actives, fitting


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

    cdef Place _place(self, covers, int empty_words)
    @cython.locals(edge=Edge, other=Place, first=int)
    cdef _complete(self, Place place)
    @cython.locals(slot=Slot, edge=Edge, made=list, waiting=list)
    cdef _start_instances(self, Place place)
    @cython.locals(active=Active, made=list, waiting=list, edges=list)
    cdef _combine(self, Place takers, Place offered)
    @cython.locals(edges=list, edge=Edge)
    cdef list _fitting(self, Place place, Slot slot)
    @cython.locals(edge=Edge)
    cdef _tidy(self, Place place)
    @cython.locals(place=Place)
    cdef _keep(self, covers, int empty_words, list made, list waiting)


@cython.locals(outer=Edge, host=Edge, inner=Edge)
cdef bint is_repeat(Edge edge) except -1
