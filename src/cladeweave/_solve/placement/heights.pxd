cimport cython
from cladeweave._trees cimport arrays, codes
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector, Sorter
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES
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
    cdef tuple _spread(self, object leading_first, object gaps, object weights)

cdef double[::1] _doubled(double[::1] values)

@cython.final
cdef class Sharing:
    cdef Forest forest
    cdef object spans
    cdef int[::1] span, ties
    cdef int _count(self, Forest counted) except -1
    @cython.locals(tied=double)
    cpdef object priorities(self)
    cpdef Forest with_free_children(self, Forest tree, Forest rest, object origins)
    cdef inline bint _is_free_child(self, int node, int above) noexcept

cpdef above_dated_nodes(Forest forest, Forest guide, object heights, object is_dated, double step)
@cython.locals(total=cython.longlong)
cpdef object distinct_trees(Forest forest)

cpdef object meeting_species(Forest forest, object groups)
cpdef tuple node_depths(Forest forest, object lengths)
@cython.locals(rounded=cython.longlong)
cpdef object tree_codes(Forest forest, object lengths, object name_codes)
cpdef object node_heights(Forest forest, object depths, object rates, object offsets, object linked, object like)
