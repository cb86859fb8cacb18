# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.images cimport Images
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.outsiders cimport Outsiders
from cladeweave._build.greedy.region cimport Region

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
