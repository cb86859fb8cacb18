cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector, Sorter

cdef int PARTNERS

@cython.final
cdef class Links:
    cdef int[::1] start, species, tree_of, leading, link_with, first_leaf, last_leaf
    cdef double[::1] node_depth, spanned, reach, depth
    cdef Ancestors ancestors
    cdef IntVector ends, count
    cdef Sorter theirs
    cdef Groups of_tree
    cdef int _link(self, int tree) except -1
    cdef int _begin_link(self, int tree, int partner) except -1
    cdef inline void _visit(self, int partner, int leaf, int side) noexcept
    cdef void _close_tours(self, Py_ssize_t first_link, int side) noexcept
    cdef inline double _distance(self, int first, int second) noexcept
    cpdef tuple log_rates(self, object leading_first, double negligible)
    @cython.locals(total=double, done=Py_ssize_t)
    cdef tuple _spread(self, object leading_first, object gaps, object weights)

cdef double[::1] _doubled(double[::1] values)
