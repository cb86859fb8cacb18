# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

@cython.final
cdef class SiblingGroups:
    cdef IntVector released, unused, touched
    cdef int[::1] group_of, next_waiting, first_waiting, count, members_xor, successor
    cdef int created
    cdef long long work
    cdef int new_group(self) noexcept
    cdef void add(self, int node, int species, int group) noexcept
    cdef int move(self, int species) except -1
    cdef int finish_piece(self) except -1
    cdef inline void _enter(self, int node, int group) noexcept
    cdef int _settle(self, int group) except -1
