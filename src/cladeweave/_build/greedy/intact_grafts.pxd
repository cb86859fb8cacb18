# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.outsiders cimport Outsiders
from cladeweave._build.greedy.region cimport Region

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
