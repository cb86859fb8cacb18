# no bounds checks
cimport cython
from cladeweave._build.buildst.connectivity.search cimport Connectivity
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

cdef Py_ssize_t LEFT, RIGHT, PARENT, VERTICES, FLAGS, IS_VERTEX

@cython.final
cdef class EulerTours:
    cdef IntVector _store, _spare_pairs
    cdef int[::1] cell
    cdef long long work
    cdef int _allocate(self, int count) except -1
    cdef int reserve(self, Py_ssize_t count) except -1
    cdef int new_vertex(self) except -1
    cdef int new_edge(self) except -1
    cdef void assemble(self, IntVector tour) noexcept
    cdef void link(self, int first, int second, int edge) noexcept
    cdef int cut(self, int edge) except -1
    cdef bint connected(self, int first, int second) noexcept
    cdef void set_mark(self, int node, int mark, bint present) noexcept
    cdef void preset_mark(self, int node, int mark) noexcept
    cdef int find_marked(self, int node, int mark) noexcept
    cdef int list_vertices(self, int node, IntVector found) except -1
    cdef void splay(self, int node) noexcept
    cdef inline void _rotate(self, int node) noexcept
    cdef inline void _update(self, int node) noexcept
    cdef inline void _attach(self, int parent, int side, int child) noexcept
    cdef int _detach(self, int parent, int side) noexcept
    cdef int _concatenate(self, int first, int second) noexcept

cdef int ITEM, ABOVE, FIRST_ARC, HAS_SPARE_EDGES, IS_OF_THIS_LEVEL, SAMPLE, NO_EDGE, UNVISITED

cdef class HdtConnectivity(Connectivity):
    cdef EulerTours tours
    cdef IntVector found
    cdef int[::1] level, edge_node, source, next_arc, previous_arc, vertex_node
    cdef int _span(self) except -1
    cdef int delete(self, IntVector edges) except -1
    cdef void _delete_forest_edge(self, int edge)
    cdef int _find_replacement(self, int side, int level) except -2
    cdef int _promote_forest_edges(self, int side, int level) except -1
    cdef int _link(self, int edge, int level, int below) except -1
    cdef int _new_edge_node(self, int edge, int below) except -1
    cdef int _node_at(self, int vertex, int level) except -1
    cdef int _add_spare(self, int edge) except -1
    cdef int _remove_spare(self, int edge) except -1
    cdef inline void _list_arc(self, int arc, int node) noexcept
    cdef inline void _unlist_arc(self, int arc, int node) noexcept
