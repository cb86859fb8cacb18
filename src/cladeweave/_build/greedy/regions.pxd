# no bounds checks
cimport cython
from cladeweave._build.greedy.growing_tree cimport GrowingTree, Images, InputClades
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

cdef int NO_PARENT, NO_SPECIES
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
    cdef int take_tops(self, IntVector stack, int count) except -1
    cdef int _enter(self) except -1
    cdef void keep_in_main(self, int species) noexcept
    cdef bint is_idle_graft(self, int top) noexcept
    cdef void raise_floor(self, int node) noexcept
    cdef void lower_main(self, int node) noexcept
    cdef void keep_whole(self, int top) noexcept
    cdef bint is_whole(self, int top) noexcept
    cdef int top_above(self, int species) noexcept
    cdef bint retain(self, int species) noexcept
    cdef int piece_of(self, int species) noexcept

cdef int NONE, UNKNOWN

@cython.final
cdef class Outsiders:
    cdef Region region
    cdef Images images
    cdef GrowingTree tree
    cdef InputClades clades
    cdef int[::1] last_found, _covered
    cdef long long[::1] _covered_at
    cdef IntVector _stack
    cdef int _candidate
    cdef long long _trial, _steps
    cdef void introduce(self, int candidate, IntVector members) noexcept
    @cython.locals(steps=cython.longlong)
    cdef bint is_active(self, int clade) except -1
    cdef void reject_ancestors(self, int clade, long long steps) noexcept
    cdef inline bint _is_last(self, int inner) noexcept
    cdef int _search_siblings(self, int clade, long long steps) noexcept
    cdef int _among_siblings(self, int inner) noexcept
    cdef int _search_region(self, int clade, long long steps) except -3
    cdef int _search_upwards(self, int top, int clade) except -3
    cdef inline int _without_outsiders(self, int path, int clade) noexcept

@cython.final
cdef class IntactGrafts:
    cdef Outsiders outsiders
    cdef Region region
    cdef GrowingTree tree
    cdef IntVector _records
    cdef int[::1] _record_of, _beside, _its_version
    cdef Py_ssize_t _room
    cdef void forget(self, int node) noexcept
    cdef int remember(self, int top, IntVector clades) except -1
    cdef bint is_known(self, int graft) except -1
    cdef bint _are_active(self, Py_ssize_t record) except -1

@cython.final
cdef class AffectedClades:
    cdef Outsiders outsiders
    cdef Region region
    cdef Images images
    cdef GrowingTree tree
    cdef InputClades clades
    cdef IntVector found, _stack
    cdef long long[::1] _listed_at, _found_at
    cdef long long free_steps, _budget, _price, _clock
    cdef double _steps_per_clade
    cdef int _path
    cdef bint are_known
    cdef void restart(self) noexcept
    cdef void note_new_grafts(self) noexcept
    cdef void note_tests(self, long long steps) noexcept
    cdef bint are_worth_listing(self) noexcept
    cdef int list_all(self, IntVector loose) except -1
    cdef int _list_below(self, int graft) except -1
    cdef inline int _add_member_of(self, int clade, int outsider) except -1
    cdef int highest_image(self, int floor) noexcept
