# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.images cimport Images
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.region cimport Region
from cladeweave._build.greedy.stuck_region cimport StuckRegion
from cladeweave._build.greedy.trial cimport Trial

@cython.final
cdef class IncrementalBuild:
    cdef readonly GrowingTree tree
    cdef readonly InputClades clades
    cdef Images images
    cdef Trial trial
    cdef StuckRegion stuck_region
    cdef readonly Region region
    cdef IntVector _species, _members
    cdef long long _rebalance_work, _rebalanced_at
    cdef readonly long long last_rejection
    cdef bint _rejects_ancestors
    cdef int _admit_kept(self, object common_ancestors) except -1
    cpdef Py_ssize_t try_in_order(
        self, object order, Py_ssize_t done, long long pause_at, long long give_up_at
    ) except -1
    cdef bint _are_refuted(self, int clade, long long give_up_at) except -1
    @cython.locals(is_abridged=bint)
    cdef bint _try(self, int clade, long long give_up_at) except -1
    cdef int _common_ancestor(self, IntVector members) except -1
    cdef int _keep(self, int clade) except -1
    cdef int _rearrange(self) except -1
