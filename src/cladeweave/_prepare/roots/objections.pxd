# no bounds checks
cimport cython
from cladeweave._trees cimport codes
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Sorter

cdef long long NONE, LEAF_BITS

@cython.final
cdef class Objections:
    cdef int[::1] start, parent, species, end, upward, downward, at_node, leaf_table
    cdef long long[::1] code, draw_below, draw_above
    cdef readonly double[::1] total
    cdef Ancestors ancestors
    cdef Sorter around
    cpdef void clear(self, int tree) noexcept
    cpdef bint add(self, int tree, int partner, int its_root, long long salt, double weight) noexcept
    cdef void _draw(self, int tree, int partner, long long salt) noexcept
    cdef void _object_at(self, int root, int node, int its_root) noexcept
    cdef int _note(self, int count, long long draw, int direction, int its_root) noexcept
    @cython.locals(first_below=bint, second_below=bint)
    cdef int _meet(self, int i, int j, int its_root) noexcept
    cdef void _fill_table(self) noexcept
    cdef int _slot(self, int tree, int species) noexcept
