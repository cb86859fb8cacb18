# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, Sorter

cdef int NO_SPECIES

@cython.final
cdef class Agreement:
    cdef int[::1] start, species, end, size, tree_end, tree_species, tree_size, row_at, before, bounds
    cdef int[::1] is_repeated
    cdef double[::1] weight, pairs_within, pairs_without
    cdef Py_ssize_t parts, leaves, unmarked, first_leaf, first_mark, end_mark
    cdef Groups leaves_of
    cdef Sorter marks
    cdef bint is_species
    cdef void _find_repeated(self)
    cpdef double resolved(self) noexcept
    cpdef double displayed_at(self, int tree_node) noexcept
    cdef Py_ssize_t _mark_parts(self, int tree_node) noexcept
    cdef Py_ssize_t _mark(self, int part, int low, int high, Py_ssize_t count) noexcept
    cdef void _count_leaves(self, Py_ssize_t count) noexcept
    cdef inline void _find_row(self, Py_ssize_t place, Py_ssize_t earlier) noexcept
    cdef double _in_gene(self, int root) noexcept
    cdef inline double _at_node(self, int children) noexcept
    cdef inline double _parted_within(self, Py_ssize_t part, int cell) noexcept
    cdef inline int _set_bounds(self, int node, int first_leaf) noexcept
    cdef inline int _side_size(self, int side, int children, int leaves) noexcept
    cdef inline int _cell(self, Py_ssize_t part, int side, int children) noexcept
    cdef inline int _among(self, Py_ssize_t part, Py_ssize_t low, Py_ssize_t high) noexcept

cdef double _pairs(double count) noexcept
