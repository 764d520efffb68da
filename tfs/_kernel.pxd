# The C types of _kernel.py. Local variables are inferred from these.
cimport cython

cdef _blank(Py_ssize_t size)
@cython.locals(cells=cython.int[::1])
cdef _grown(int[::1] old, Py_ssize_t size)
cdef long long _wide(int number) noexcept


@cython.final
cdef class Tables:
    cdef readonly object callbacks, hierarchy, structure_class
    cdef readonly dict constraints
    cdef bint closed
    cdef int max_steps, max_cells
    cdef dict decided, lent
    cdef long long[::1] meets
    cdef int meet_count
    cdef int[::1] kinds, several
    cdef list idle

    @cython.locals(slot=Py_ssize_t, entry=cython.longlong)
    cpdef inline int meet(self, int a, int b) except -1
    @cython.locals(key=cython.longlong, slot=Py_ssize_t)
    cdef inline Py_ssize_t _slot(self, int a, int b) except -1
    @cython.locals(result=int)
    cdef int _ask_meet(self, int a, int b) except -1
    cdef int _keep_meet(self, long long entry) except -1
    cdef int _make_room_for_meets(self) except -1
    cdef inline int kind(self, int type_) except -1
    cdef int _ask_kind(self, int type_) except -1
    cdef inline bint has_several_declarations(self, int feature) except -1
    cdef bint is_decided(self, int node_type, int feature, int value_type) except -1
    @cython.locals(expanded=Graph)
    cpdef Graph constraint(self, int type_)
    cpdef Workspace acquire(self)
    cpdef release(self, Workspace space)


cdef class Graph:
    cdef readonly Tables _tables
    cdef readonly object _data
    cdef readonly tuple _inequalities
    cdef readonly int[::1] _cells
    cdef object _make
    cdef list _loans


@cython.locals(node=int, type_=int, first_lent=int)
cdef list _loans_of(Graph graph)
@cython.locals(made=Graph)
cdef int _complete(Graph graph) except -1
cpdef bytes content_of(Graph graph)
cpdef tuple inequalities_of(Graph graph)
cpdef int size_of(Graph graph) except -1
@cython.locals(feature=int)
cpdef int node_under(Graph graph, int node, tuple path) except -2
cpdef int type_at(Graph graph, int node) except -1
cpdef dict arcs_at(Graph graph, int node)
cpdef dict nodes_of(Graph graph)
cpdef list root_features(Graph graph)
@cython.locals(graph=Graph, part=Graph)
cpdef deferred(whole, int node, make)


@cython.final
cdef class Restrictor:
    cdef int[::1] dropped

    cpdef inline bint keeps(self, int feature, bint at_root) except -1


@cython.final
cdef class Workspace:
    cdef readonly Tables tables
    cdef readonly Py_ssize_t top
    cdef public list clashes
    cdef set loans
    cdef object constraints
    cdef object out_buffer
    cdef readonly int[::1] heap, out
    cdef int[::1] placed, trail, agenda
    cdef Py_ssize_t marked_top, trail_top, agenda_top, steps, merges  # no `int`, which a cell might alias
    cdef public Py_ssize_t out_top
    cdef bint unsettled

    cdef int _grow_heap(self, int size) except -1
    cdef int _grow_trail(self) except -1
    cdef int _grow_agenda(self) except -1
    cpdef int grow_out(self, int size) except -1
    cpdef inline int allocate(self, int size) except -1
    cdef inline int _record(self, int address, int value) except -1
    cdef inline int _set(self, int address, int value) except -1
    cdef inline int _push(self, int a, int b) except -1
    cpdef int mark(self) except -1
    cpdef undo(self, int mark)
    cpdef list touched(self, int mark, int limit)

    cpdef int load(self, Graph graph) except -1
    cpdef int node(self, int type_, dict arcs, int label) except -1
    cpdef int leaf(self, int type_) except -1
    cpdef skolemise(self, int node, int label)
    cpdef bint narrow(self, int node, int type_) except -1
    cpdef int extend(self, int node, int feature) except -1

    @cython.locals(low=int, high=int, middle=int)
    cdef int _position(self, int node, int feature) except -1
    cdef int _absorb(self, int wide, int other) except -1
    cdef int _with_spare_cells(self, int node) except -1
    cdef int _insert_arc(self, int node, int feature, int value) except -1
    cdef int _remove_arc(self, int node, int arc) except -1

    cpdef inline int find(self, int node) except -1
    cdef int _find_far(self, int node) except -1
    cpdef int type_of(self, int node) except -1
    cpdef int label(self, int node) except -1
    cpdef int arc(self, int node, int feature) except -1
    cpdef int own_arc(self, int node, int feature) except -1
    cpdef dict arcs(self, int node)

    cpdef bint unify(self, int a, int b) except -1
    cdef bint _clash(self, int node, int left, int right) except -1
    @cython.locals(just_one_is_wide=bint, shared=int)
    cdef inline bint _merge(self, int a, int b) except -1
    cdef inline int _push_shared_arcs(self, int a, int b) except -1
    cdef int _push_shared_arcs_by_search(self, int a, int b) except -1
    cdef int _union(self, int a, int b, int count) except -1
    cdef int _constrain(self, int node, int type_) except -1
    cpdef bint match(self, int general, int specific, int boundary) except -1
    cpdef bint fits(self, Graph graph, tuple parts, tuple nodes, bint subsuming) except -1
    cdef bint glance(self, Graph a, Graph b) except -1

    cpdef Graph freeze(self, int root, graph_class)
    cpdef Graph restricted(self, int whole, int root, Restrictor restrictor)
    cpdef Graph written(self)
    cpdef bint is_well_formed(self, int root) except -1
    @cython.locals(offset=Py_ssize_t, arc=Py_ssize_t, end=Py_ssize_t, acyclic=bint)
    cpdef bint write(self, int root, Restrictor restrictor) except -1
    cdef int _clear_places(self) except -1
    cdef bint _has_undecided_arc(self) except -1
    cdef inline int _place(self, int node, Restrictor restrictor) except -1


cdef bint _suit_the_fast_path(Graph a, Graph b) except -1
cpdef Graph unify_graphs(Graph a, Graph b)
cpdef bint subsumes_graph(Graph general, Graph specific) except -1
