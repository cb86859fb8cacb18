cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector, Sorter
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

@cython.locals(count=int, above=int)
cpdef tuple restrict(Forest forest, object keep_nodes)
cpdef tuple contract(Forest forest, object keep_clades)
cdef object _shifted(object nodes, int offset)
cpdef Forest sort_children(Forest forest, object ranks)
cpdef object sorted_places(Forest forest, object ranks)
cpdef Forest renumber_nodes(Forest forest, object places)

@cython.final
cdef class Selector:
    cdef int[::1] start, parent, species, local

cpdef tuple suppress_unary(Forest forest, object lengths, object support)
cpdef double weaker(double first, double second) noexcept
cpdef tuple restrict_with_values(Forest forest, object keep_nodes, object lengths, object support)
cpdef object whole_root_edges(Forest forest, object lengths, object is_moved, bint inner_only=*)
cdef double _stronger(double first, double second) noexcept

cpdef tuple order_children(Forest forest, object edges)
cpdef tuple children_by(Forest forest, object keys)
cdef object _subtree_codes(Forest forest, object edges)
cdef void _add_values(object codes, object values)
cdef long long _mixed(long long number) noexcept
