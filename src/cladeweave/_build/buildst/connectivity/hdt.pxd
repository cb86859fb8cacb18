# no bounds checks
from cladeweave._build.buildst.connectivity.base cimport Connectivity
from cladeweave._build.buildst.connectivity.euler_tours cimport EulerTours
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

cdef int ITEM, ABOVE, FIRST_ARC, HAS_SPARE_EDGES, IS_OF_THIS_LEVEL, SAMPLE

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
