# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector, Sorter
from cladeweave._trees.comparison cimport Comparison, Overlaps, SharedTree
from cladeweave._trees.forest cimport Forest

cdef int CONTRADICTED, HELD, NO_PARENT, NO_SPECIES

cdef double FULL, UNKNOWN, ENDLESS

cpdef object clade_values(Forest forest, object edge_values, bint are_lengths)
cdef double _mean_length(double[::1] length, int low, int high) noexcept
cpdef object trees_without_values(Forest forest, object values)
cpdef object weighted_votes(Forest forest, object weights, object values, bint are_lengths)
cdef int _scale_by_tree(Forest forest, object values, object factors) except -1

cpdef object trees_on_leading_species(object votes, object codes)
@cython.locals(forest=Forest, slot=Py_ssize_t)
cpdef tuple count_equal_clades(object votes, object codes, object trees)
cpdef object above(object clades, object totals, double threshold)

cpdef tuple draw_trees(Forest forest, object weights, int per_species)

cdef long long TOP_KEY

@cython.final
cdef class MarginCount:
    cdef double[::1] weight, most, weight_for, weight_against, votes_for, vote_to_root
    cdef int[::1] start, parent, opponents, is_contested, contested_to_root, node_above
    cdef IntVector open_votes
    cdef Py_ssize_t waiting
    cdef readonly bint is_plain
    cdef Overlaps overlaps
    cdef Comparison comparison
    cpdef object margins(self)
    @cython.locals(is_alone=bint)
    cpdef double unjudged_share(self)
    cpdef object leads_above(self, double weight)
    cpdef object outvoted(self)
    cdef int _count(self) except -1
    cdef int _judge(self, SharedTree tree, SharedTree voter, int voter_number) except -1
    cdef inline void _add_vote(self, int node, int bottom, int top, int voter) noexcept
    cdef void _sum_opposition(self, int tree) noexcept
    cdef void _settle_open_votes(self, int last_finished) noexcept

cpdef object order_by_margin(object sizes, object clades, object margins)
