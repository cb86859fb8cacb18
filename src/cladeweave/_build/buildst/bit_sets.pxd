# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector, UnionFind
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES
cdef int BITS

@cython.locals(one=cython.longlong)
cdef long long _bit(int species) noexcept

@cython.final
cdef class BitSetBuild:
    cdef long long[::1] inside, in_tree, joined, here
    cdef int[::1] tree_of, anchor, members, active, spare, next_member, next_active
    cdef readonly object stuck
    cdef UnionFind sets
    cdef Py_ssize_t width
    cdef readonly long long work
    cdef IntVector tasks
    cdef ForestBuilder out
    @cython.locals(tree=int)
    cdef int _load(self, Forest forest) except -1
    cpdef bint run(self, long long work_limit) except -1
    cdef int _connect(self, int low, int high, int first, int last) noexcept
    cdef bint _has_outsider(self, int clade) noexcept
    cdef void _join(self, int clade) noexcept
    cdef bint _split(self, int low, int high, int first, int last) except -1
    cdef void _sort(self, int low, int high, int first, int last) noexcept
    cdef int _add_task(self, int parent, int low, int high, int first, int last) except -1
