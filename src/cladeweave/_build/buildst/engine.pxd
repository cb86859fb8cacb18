# no bounds checks
cimport cython
from cladeweave._trees.forest cimport ForestBuilder
from cladeweave._build.buildst.connectivity.search cimport Connectivity, LockStepSearch
from cladeweave._build.buildst.expansion cimport ReadyNodes, SiblingGroups, WaitingTaxa
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector, UnionFind

cdef int NO_PARENT, NO_SPECIES

@cython.final
cdef class _Engine:
    cdef int[::1] parent, species, end, first_leaf, tail, leaf_species, next_ready
    cdef int[::1] component, size, species_xor, first_ready, lone_child, open_group, hangs_from
    cdef object forest, first_leaves, tails, heads
    cdef Connectivity graph
    cdef LockStepSearch search
    cdef long long search_work
    cdef double futile_steps, head_start
    cdef SiblingGroups siblings
    cdef WaitingTaxa taxa
    cdef ReadyNodes ready
    cdef bint roots_wait
    cdef int component_count, stuck_count
    cdef IntVector pending, expanding, doomed
    cdef ForestBuilder out
    cpdef object run(self, long long search_budget)
    @cython.locals(has_edge=bint)
    cdef int _expand_roots(self) except -1
    @cython.locals(is_futile=bint)
    cdef int _choose_graph(self, LockStepSearch search, long long search_budget) except -1
    cdef bint _split(self, int component) except -1
    cdef inline long long _moves(self) noexcept
    cdef inline int _take_ready(self, int component) except -1
    cdef int _doom_edges(self, int node) except -1
    cdef int _admit_children(self) except -1
    cdef inline void _make_ready(self, int node, int component) noexcept
    cdef inline void _list_as_ready(self, int node, int component) noexcept
    cdef inline int _species_in(self, int node) noexcept
    cdef int _new_component(self, int hangs_from) except -1
    cdef inline void _assign(self, int species, int component) noexcept
