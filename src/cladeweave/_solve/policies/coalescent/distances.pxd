# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

@cython.final
cdef class PathSums:
    cdef int[::1] parent, below, tree_of, rooted, first_leaf, column, next_meeting
    cdef double[::1] weight, total, depth, leaf_depth
    cdef Groups leaves_of
    cdef Py_ssize_t size
    cdef bint has_root
    cdef int _lay_out(self, Forest forest, object steps) except -1
    cdef int _link_meetings(self, Forest forest) except -1
    cdef inline bint _is_shorter(self, Py_ssize_t node) noexcept
    cdef inline int _first_meeting(self, Py_ssize_t node) noexcept
    @cython.locals(low=Py_ssize_t, high=Py_ssize_t, other=Py_ssize_t, i=Py_ssize_t)
    cpdef void fill(self, Py_ssize_t species)

cdef object _means(object sums, Py_ssize_t size)
cpdef void fill_gaps(object matrix, Py_ssize_t size)

@cython.locals(count=Py_ssize_t)
cpdef object nearest_regions(Forest forest, object steps, object weights, object regions)

cdef double HUGE, ROUNDING

@cython.final
cdef class Joining:
    cdef double[::1] distance, total, mean, floor
    cdef Py_ssize_t size, left, kept, gone
    cdef void _sum_rows(self) noexcept
    cdef void find_pair(self) noexcept
    cdef double _scan(self, Py_ssize_t i) noexcept
    cdef void join_pair(self) noexcept

cpdef object join_neighbours(object matrix, Py_ssize_t size)
