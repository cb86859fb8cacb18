# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport IntVector, Sorter, UnionFind
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES
cdef int ROUNDS_PER_DOUBLING, SHARPENING_ROUNDS
cdef double REPULSION, INERTIA, SMALLEST_SIDE, KEY_SCALE

@cython.final
cdef class GroupGraph:
    cdef IntVector first_group, start, members
    cdef double[::1] _weight, _volume, _place, _force
    cdef int[::1] _first_of_species, _groups, _passed
    cdef Sorter _sorter
    cdef double _total_volume
    cdef long long work
    cdef int clear(self) except -1
    cdef bint close_tree(self, double weight) except -1
    cdef int cut(self, int count, int[::1] side) except -1
    @cython.locals(state=cython.longlong)
    cdef void _scatter(self, int count) noexcept
    cdef void _sum_volumes(self, int count) noexcept
    cdef void _move(self, int count) noexcept
    cdef inline void _add_forces(self, int first, int end) noexcept
    cdef void _sharpen(self, int count) noexcept
    cdef int _best_prefix(self, int count) noexcept
    cdef void _list_groups(self, int count) noexcept

cdef long long STEPS_TO_DIVIDE

@cython.final
cdef class Guide:
    cdef int[::1] _species_at, _tree_of, _leaves, _species, _number, _spare, _part, _next
    cdef double[::1] _weights
    cdef Ancestors _ancestors
    cdef UnionFind _sets
    cdef GroupGraph _graph
    cdef IntVector _pending
    cdef ForestBuilder _out
    cpdef Forest tree(self, long long work_limit)
    cdef int _find_groups(self, int low, int end) except -1
    @cython.locals(parts=int)
    cdef int _components(self, int count) except -1
    cdef int _divide(self, int parts, int low, int high, int first_leaf, int last_leaf) except -1
    cdef void _sort(self, int[::1] items, int low, int high, int parts, bint are_leaves) noexcept
    cdef inline int _part_of(self, int item, bint is_leaf) noexcept
