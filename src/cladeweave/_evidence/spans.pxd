# no bounds checks
cimport cython
from cladeweave._trees.compare.comparison cimport Comparison, SharedTree
from cladeweave._trees.compare.concordance cimport Observer
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups

cdef int BEYOND

@cython.final
cdef class Spans:
    cdef SharedTree tree
    cdef int[::1] low, high, next_low, next_high, child, sibling, depth, local
    cdef void load(self, SharedTree tree) noexcept
    cdef inline void _pass_up(self, int child, int parent) noexcept
    cdef int common(self, int first, int second) noexcept

cdef class BothSpans(Observer):
    cdef readonly int capacity
    cdef Spans own, reference
    cdef void see(self, int tree, Comparison comparison, bint disputed)

@cython.final
cdef class Children:
    cdef int[::1] parent
    cdef Groups groups
    cdef int toward(self, int node, int descendant) noexcept
