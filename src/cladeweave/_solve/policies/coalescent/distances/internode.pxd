# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class PathSums:
    cdef int[::1] parent, below, tree_of, rooted, first_leaf, column, next_meeting
    cdef double[::1] weight, total, depth, leaf_depth
    cdef Groups leaves_of
    cdef Py_ssize_t size
    cdef bint has_root
    @cython.locals(leaves=Py_ssize_t)
    cdef int _lay_out(self, Forest forest, object steps) except -1
    cdef int _link_meetings(self, Forest forest) except -1
    cdef inline bint _is_shorter(self, Py_ssize_t node) noexcept
    cdef inline int _first_meeting(self, Py_ssize_t node) noexcept
    @cython.locals(weight=double, depth=double, part=double, row=Py_ssize_t, low=Py_ssize_t, high=Py_ssize_t, other=Py_ssize_t, cell=Py_ssize_t, i=Py_ssize_t)
    cpdef void fill(self, Py_ssize_t species)

@cython.locals(weight=double)
cdef object _means(object sums, Py_ssize_t size)
@cython.locals(largest=double, shortest=double)
cpdef void fill_gaps(object matrix, Py_ssize_t size)
