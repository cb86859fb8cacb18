# no bounds checks
cimport cython
from cladeweave._trees.compare.comparison cimport Comparison, SharedTree
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector

cdef int COMMON
cdef long long FAR_LARGER

@cython.final
cdef class TreePairs:
    cdef int[::1] start, species, tree_of, last_leaf, shared
    cdef Groups leaves
    cdef Comparison comparison
    cdef SharedTree own
    cdef IntVector met
    cdef int tree
    cdef long long work_left
    cdef int leaf(self, int tree, int species) noexcept
    cdef void hold(self, int tree) noexcept
    cdef list partners(self)
    cdef inline int _uses(self, int species) noexcept
    cdef bint judge(self, int other) noexcept
    cdef int _match_by_scan(self, int other) noexcept
    @cython.locals(twin=int)
    cdef int _match_by_search(self, int other) noexcept
