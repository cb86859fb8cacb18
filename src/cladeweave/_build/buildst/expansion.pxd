# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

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

cpdef object higher_taxa(Forest forest)

@cython.final
cdef class WaitingTaxa:
    cdef int[::1] name, is_taxon, absent, latest, following
    cdef bint arrive(self, int node) noexcept

@cython.final
cdef class ReadyNodes:
    cdef double[::1] priority
    cdef double tolerance
    cdef int[::1] top, child, after, before, is_ready, first_filed, next_filed
    cdef long long work
    cdef void add(self, int node, int species, int component) noexcept
    cdef void move(self, int species, int old, int target) noexcept
    cdef int take_first(self, int component, IntVector taken) except -1
    cdef void _remove(self, int node, int component) noexcept
    cdef int _meld_children(self, int node) noexcept
    cdef inline int _meld(self, int first, int second) noexcept

cpdef object longest_lived_first(Forest forest, object first_leaves, object tails, object heads)
