# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree

cdef int NO_TOP, BEYOND

@cython.final
cdef class Region:
    cdef GrowingTree tree
    cdef IntVector tops, _entered
    cdef bint relies_on_graft
    cdef long long[::1] _whole_at, _relied_on_at
    cdef int[::1] _top_on
    cdef long long clock
    cdef readonly long long work
    cdef int main, floor, joint, _branch, _outer_path
    cdef int begin_trial(self, int ancestor) except -1
    cdef int enter(self) except -1
    cdef void keep_in_main(self, int species) noexcept
    cdef bint is_idle_graft(self, int top) noexcept
    cdef void raise_floor(self, int node) noexcept
    cdef void lower_main(self, int node) noexcept
    cdef void keep_whole(self, int top) noexcept
    cdef bint is_whole(self, int top) noexcept
    cdef int top_above(self, int species) noexcept
    cdef bint retain(self, int species) noexcept
    cdef int piece_of(self, int species) noexcept
