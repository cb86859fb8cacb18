# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.homes cimport Homes
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.outsiders cimport Outsiders
from cladeweave._build.greedy.region cimport Region

@cython.final
cdef class Suspects:
    cdef Outsiders outsiders
    cdef Region region
    cdef Homes homes
    cdef GrowingTree tree
    cdef InputClades clades
    cdef IntVector found, _stack
    cdef long long[::1] _listed_at, _found_at
    cdef long long free_steps, _credit, _price, _clock
    cdef double _steps_per_resident
    cdef int _path
    cdef bint are_known
    cdef void restart(self) noexcept
    cdef void note_new_guests(self) noexcept
    cdef void note_tests(self, long long steps) noexcept
    cdef bint are_worth_listing(self) noexcept
    cdef int list_all(self, IntVector loose) except -1
    cdef int _list_below(self, int guest) except -1
    cdef inline int _suspect_member_of(self, int clade, int outsider) except -1
    cdef int highest_home(self, int floor) noexcept
