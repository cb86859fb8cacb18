# no bounds checks
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector, UnionFind

cdef class Connectivity:
    cdef IntVector moved, piece_ends
    cdef readonly long long work
    cdef int delete(self, IntVector edges) except -1

cdef int EDGES_PER_TURN

cdef class LockStepSearch(Connectivity):
    cdef int[::1] first, neighbour, slot, owner, cursor, behind, is_vital, came_from, came_by
    cdef int[::1] queue_front, queue_back, reach, running, visited
    cdef int visited_count, alive
    cdef bint knows_vital
    cdef inline void _add_arc(self, Py_ssize_t arc, int source, int target) noexcept
    cpdef choose_vital(self, object edges)
    cdef int delete(self, IntVector edges) except -1
    cdef inline void _start(self, int vertex) noexcept
    cdef inline void _visit(self, int vertex, int search) noexcept
    cdef inline int _search_of(self, int vertex) noexcept
    cdef void _take_turn(self, int search) noexcept
    cdef void _make_way_back_vital(self, int vertex) noexcept
    cdef inline void _absorb(self, int search, int other) noexcept
    cdef int _list_pieces(self, int sources) except -1
