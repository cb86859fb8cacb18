# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.pieces cimport Pieces
from cladeweave._build.greedy.region cimport Region

cdef int MOST_PARTS, RECENT_TRIALS, STEPS_PER_TRIAL_STEP

@cython.final
cdef class StuckRegion:
    cdef Pieces pieces
    cdef Region region
    cdef InputClades clades
    cdef GrowingTree tree
    cdef int[::1] _start, _tree_of, _first_open, _part
    cdef long long[::1] _searched_at, _budget, _weight
    cdef long long _mean_size, _steps, _all_steps, _trials_spared
    cdef double _least_allowed, _most_allowed, _usual_work
    cdef IntVector _parts_in, _species_in, _stack
    cdef int reject_others(self, int ancestor, long long trial_work) except -1
    @cython.locals(lightest=Py_ssize_t)
    cdef int _label_parts(self) except -1
    cdef int _search_part(self, int part) except -1
    cdef bint _is_to_be_searched(self, int tree) noexcept
    @cython.locals(every_part=int, connects=bint)
    cdef int _search_tree(self, int tree) except -1
