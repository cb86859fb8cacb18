cimport cython
from cladeweave._trees.forest cimport ForestBuilder
from cladeweave._trees cimport arrays, reshape
from cladeweave._trees.arrays cimport IntVector

cdef int NO_PARENT, NO_SPECIES

@cython.final
cdef class Rerooter:
    cdef int[::1] start, parent, species, end, size, outgroup_below
    cdef int species_count
    cdef bint has_lengths, has_support
    cdef double[::1] length, support, height, out_lengths, out_support
    cdef long long[::1] code_below
    cdef ForestBuilder out
    cdef IntVector first_part, second_part, pending, children
    cpdef void copy(self, int tree)
    cpdef int first_outgroup(self, int tree, object choices) except -2
    cpdef bint on_outgroup(self, int tree, object choices, int chosen, object codes) except -1
    cpdef bint at_midpoint(self, int tree) except -1
    @cython.locals(offset=double)
    cpdef void at_position(self, int tree, int position)
    cdef int _set_apart(self, int node, int pivot) except -1
    cdef int _clear(self, int tree) except -1
    cdef double _reach(self, int node, int root) noexcept
    @cython.locals(value=double)
    cdef void _reroot(self, int tree, int pivot, double offset)
    cdef double _balance_point(self, int tree, int edge) noexcept
    cdef bint _only_neighbour(self, int node) noexcept
    cdef int _emit_part(self, IntVector part, int pivot, int new_root, double stem, double value) except -1
    cdef int _emit(self, int parent, int species, double length, double support) except -1
