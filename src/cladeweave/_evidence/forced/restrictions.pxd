# no bounds checks
from cladeweave._trees.compare.comparison cimport Comparison, SharedTree
from cladeweave._trees.compare.concordance cimport Observer
from cladeweave._trees.arrays cimport IntVector, UnionFind
from cladeweave._evidence.spans cimport Children

cdef class Restrictions(Observer):
    cdef int[::1] parent
    cdef Children children
    cdef readonly bint is_binary
    cdef UnionFind linked_siblings
    cdef IntVector tree, node, size, depth, start, below, _slot
    cdef int tree_count
    cdef void see(self, int tree, Comparison comparison, bint disputed)
    cdef int _store(self, SharedTree shared) except -1
    cdef int node_of(self, int item) noexcept
    cpdef bint is_build_tree(self)
