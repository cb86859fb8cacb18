# no bounds checks
cimport cython
from cladeweave._trees cimport arrays

@cython.final
cdef class Agreement:
    cdef int[::1] start, species, end, size, tree_end, tree_species, part_of, before, bounds
    cdef int[::1] is_repeated
    cdef double[::1] weight, pairs_within, pairs_without
    cdef Py_ssize_t parts, leaves
    cdef bint is_species
    cdef void _find_repeated(self)
    @cython.locals(total=double, within=double, parted=double, count=int)
    cpdef double resolved(self) noexcept
    @cython.locals(total=double)
    cpdef double displayed_at(self, int tree_node) noexcept
    @cython.locals(child=int)
    cdef void _mark_parts(self, int tree_node) noexcept
    cdef void _count_leaves(self, int root) noexcept
    @cython.locals(total=double)
    cdef double _in_gene(self, int root) noexcept
    @cython.locals(total=double, in_one_part=double, parted=double, part=Py_ssize_t)
    cdef inline double _at_node(self, int children) noexcept
    cdef inline double _parted_within(self, Py_ssize_t part, int cell) noexcept
    cdef inline int _set_bounds(self, int node, int first_leaf) noexcept
    cdef inline int _side_size(self, int side, int children, int leaves) noexcept
    cdef inline int _cell(self, Py_ssize_t part, int side, int children) noexcept
    cdef inline int _among(self, Py_ssize_t part, Py_ssize_t low, Py_ssize_t high) noexcept

cdef double _pairs(double count) noexcept
