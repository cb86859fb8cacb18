# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport IntVector, UnionFind
from cladeweave._trees.forest cimport Forest
from cladeweave._solve.policies.vote.cuts cimport GroupGraph

cdef long long STEPS_TO_DIVIDE

@cython.final
cdef class Guide:
    cdef int[::1] _species_at, _tree_of, _leaves, _species, _number, _spare, _part, _next
    cdef double[::1] _weights
    cdef Ancestors _ancestors
    cdef UnionFind _sets
    cdef GroupGraph _graph
    cdef IntVector _pending, _parent, _labels
    cpdef Forest tree(self, long long work_limit)
    cdef int _find_groups(self, int low, int end) except -1
    @cython.locals(parts=int)
    cdef int _components(self, int count) except -1
    cdef int _divide(self, int parts, int low, int high, int first_leaf, int last_leaf) except -1
    cdef void _sort(self, int[::1] items, int low, int high, int parts, bint are_leaves) noexcept
    cdef inline int _part_of(self, int item, bint is_leaf) noexcept
