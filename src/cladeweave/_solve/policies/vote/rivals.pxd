# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Sorter
from cladeweave._trees.comparison cimport SharedTree
from cladeweave._trees.forest cimport Forest

cdef int NO_SPECIES

@cython.final
cdef class EdgeCounts:
    cdef readonly object held, with_sibling, is_displayed, is_tested
    cdef bint by_triplets
    cdef double[::1] vote, _held, _with_sibling
    cdef int[::1] start, species, size, leaf, low, high, first_child, last_child
    cdef int[::1] _is_displayed, _is_tested, parent, end, leaf_of
    cdef int capacity
    cdef Ancestors ancestors
    cdef Sorter sorter
    cdef SharedTree restricted
    cpdef count(self, Forest supertree)
    cdef void _restrict_to(self, int tree) noexcept
    cdef inline void _pass_up(self, int child) noexcept
    cdef void _vote(self) noexcept
    cdef void _vote_for_rivals(self, int clade, int sibling) noexcept
    cdef inline int _end_leaf(self, int part, int wants_last) noexcept
    cdef inline void _vote_by_triplet(self, int node, int a, int b, int c) noexcept
    cdef inline int _joint_holder(self, int first, int second) noexcept
    cdef inline int _holder(self, int low, int high, int size) noexcept
    cdef inline bint _is_binary(self, int node) noexcept

cdef int _sibling(int[::1] parent, int[::1] end, int node) except -1
cdef object _winning_children(Forest tree, object held, object with_sibling, set beaten)
cdef Forest _interchange(Forest tree, object winners, set beaten)
