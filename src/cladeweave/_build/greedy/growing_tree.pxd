# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES

@cython.final
cdef class Lists:
    cdef int[::1] first, length, owner, after, before
    cdef void add(self, int item, int owner) noexcept
    cdef void remove(self, int item) noexcept

@cython.final
cdef class GrowingTree:
    cdef int root
    cdef object loaded
    cdef Lists children
    cdef int[::1] up, degree, first_child, next_sibling, weight, path, heavy, top, above
    cdef int[::1] next_path, version, _entry, _rank
    cdef long long[::1] height, _climbed_at
    cdef long long height_step, _clock
    cdef IntVector unused, _order
    cdef int _load(self, Forest tree) except -1
    cpdef Forest to_forest(self)
    cdef int rebalance(self) except -1
    cdef inline void _make_top(self, int node) noexcept
    cdef void move(self, int light_child, int parent) noexcept
    cdef int dissolve(self, int light_child, int parent) except -1
    cdef int insert_above(self, int child) noexcept
    cdef void _spread_heights(self, int low) noexcept
    cdef int common_ancestor(self, IntVector species) noexcept

@cython.final
cdef class InputClades:
    cdef int[::1] parent, species, end, representative, kept, kept_parent, rejected, _excerpt_of
    cdef IntVector _excerpts
    cdef long long _excerpt_cost
    cdef Groups occurrences
    cdef bint list_members(self, int clade, IntVector members, bint abridge) except -1
    cdef int reject(self, int clade, IntVector excerpt) except -1
    cdef void reject_like(self, int clade, int subclade) noexcept
    cdef void find_kept_parent(self, int clade, int member) noexcept
    @cython.locals(is_clade=bint)
    cdef bint is_open(self, int node) noexcept
    cdef int leaf_outside(self, int species, int clade) noexcept

cdef int EMPTY

@cython.final
cdef class Images:
    cdef GrowingTree tree
    cdef InputClades clades
    cdef Lists mapped
    cdef IntVector everyone
    cdef int[::1] image, mapped_count, first_mapped, next_mapped, _values
    cdef long long[::1] _keys
    cdef long long _mask, _room
    cdef bint is_indexed
    cdef int admit(self, int clade, int image) except -1
    cdef void settle(self, int clade, int image) noexcept
    cdef void refile(self, int clade) noexcept
    cdef int index(self) except -1
    cdef int rebalance(self) except -1
    cdef int on_path(self, int kept_parent, int path) noexcept
    cdef inline long long _key(self, long long kept_parent, int path) noexcept
    cdef inline long long _slot(self, long long key) noexcept
