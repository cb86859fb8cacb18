cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Sorter
from cladeweave._trees.forest cimport Forest

cdef long long PRIME

@cython.locals(largest=int, count=int, free=int, child=int, place=int)
cpdef tuple order_children(Forest forest, object edges)
cdef object _subtree_codes(Forest forest, object edges)
cdef void _add_values(object codes, object values)
cdef long long _mixed(long long number) noexcept
