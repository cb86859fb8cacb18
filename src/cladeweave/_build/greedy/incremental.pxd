# no bounds checks
cimport cython
from cladeweave._build.greedy.growing_tree cimport GrowingTree, Images, InputClades
from cladeweave._build.greedy.regions cimport Region
from cladeweave._build.greedy.trial cimport Pieces, Trial
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES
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
    cdef int _label_parts(self) except -1
    cdef int _search_part(self, int part) except -1
    cdef bint _is_to_be_searched(self, int tree) noexcept
    @cython.locals(connects=bint)
    cdef int _search_tree(self, int tree) except -1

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
    cdef bint _try(self, int clade, long long give_up_at) except -1
    cdef int _common_ancestor(self, IntVector members) except -1
    cdef int _keep(self, int clade) except -1
    cdef int _rearrange(self) except -1

cpdef object subclades_first(Forest forest, object order)

cdef int MIXED, UNSEEN

@cython.final
cdef class StuckParts:
    cdef readonly list forests
    cdef readonly object bundle, new_node
    cdef int[::1] _old_parent, _old_species, _end, _origin, _bundle, _new_node, _new_species
    cdef ForestBuilder _out
    cdef int _species_count
    cdef int _copy_all(self, Groups subtrees, Py_ssize_t least_nodes) except -1
    cdef int _copy(self, int top, int root) except -1
    cdef int _close_bundle(self) except -1

cdef Groups _largest_within_one_set(Forest forest, object stuck)
