# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Sorter

@cython.final
cdef class SharedTree:
    cdef Ancestors ancestors
    cdef int count, clade_count, root
    cdef int[::1] node, up, size, last_leaf, verdict, twin, clades, _open
    cdef void connect(self, int count) noexcept
    cdef inline void _adopt(self, int parent, int child) noexcept

@cython.final
cdef class Comparison:
    cdef SharedTree left, right
    cdef int inside, outsider, apart, _passed
    cdef Sorter _sorter
    cdef int[::1] _next_place, _low, _high, _top, _leaf_at, _gap, _skip
    cdef void load(self, int count) noexcept
    cdef void judge(self, SharedTree tree, SharedTree other) noexcept
    cdef int explain(self, SharedTree tree, SharedTree other, int clade) noexcept
    cdef void _arrange(self, SharedTree tree, SharedTree other) noexcept
    cdef inline void _pass_up(self, int child, int parent) noexcept
