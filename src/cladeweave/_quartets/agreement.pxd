# no bounds checks
cimport cython
from cladeweave._trees cimport arrays

cdef int NO_SPECIES

@cython.final
cdef class Agreement:
    cdef int[::1] start, species, parent, end, size, tree_end, tree_species, tree_leaf
    cdef int[::1] leaf_at, first_place, marks, merged, marks_from, main_from, cut
    cdef int[::1] before, bounds
    cdef double[::1] pairs_within, pairs_without
    cdef Py_ssize_t parts, root, leaves, first_mark, end_mark
    cdef bint is_species
    cpdef double resolved_in(self, int gene) noexcept
    cpdef double displayed_in(self, int gene) noexcept
    cdef void _mark_leaves(self) noexcept
    cdef inline void _find_parts(self, Py_ssize_t tree_node) noexcept
    @cython.locals(waiting=cython.longlong)
    cdef inline Py_ssize_t _merge_parts(self) noexcept
    cdef void _merge(self, Py_ssize_t low, Py_ssize_t middle, Py_ssize_t high) noexcept
    @cython.locals(first=Py_ssize_t, last=Py_ssize_t, in_largest=Py_ssize_t, has_all=bint)
    cdef inline int _top(self) noexcept
    cdef inline void _find_row(self, Py_ssize_t place, Py_ssize_t earlier) noexcept
    cdef double _among_marks(self) noexcept
    @cython.locals(left=double, right=double, rest=double, zero=double, one=double, two=double)
    cdef inline double _at_fork(self, int children) noexcept
    cdef inline double _at_node(self, int children) noexcept
    cdef inline double _parted_within(self, Py_ssize_t part, int cell) noexcept
    cdef inline int _set_bounds(self, int node, int first_leaf) noexcept
    cdef inline int _side_size(self, int side, int children, int leaves) noexcept
    cdef inline int _cell(self, Py_ssize_t part, int side, int children) noexcept
    cdef inline int _among(self, Py_ssize_t part, Py_ssize_t low, Py_ssize_t high) noexcept

cdef double _pairs(double count) noexcept
