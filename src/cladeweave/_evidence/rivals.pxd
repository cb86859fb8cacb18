# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport IntVector, Sorter, UnionFind
from cladeweave._trees.comparison cimport BothSpans, Children, Comparison, Observer, SharedTree
from cladeweave._trees.forest cimport Forest

cdef int CONTRADICTED, HELD

cdef long long HASH_MASK, HALF_MASK

@cython.final
cdef class CladeCounter:
    cdef IntVector keys, size, count
    cdef int[::1] slots
    cdef int add(self, long long code, int size) except -1
    cdef int _grow(self) except -1

cdef class Candidates(Observer):
    cdef BothSpans spans
    cdef Children children
    cdef CladeCounter counter
    cdef IntVector candidate, first_below, examples, border_start, borders
    cdef int[::1] clade_size, size, rejections, image
    cdef long long[::1] clade_code, code
    cdef void see(self, int tree, Comparison comparison, bint disputed)
    cdef void _spread_missing_species(self, SharedTree own, SharedTree reference) noexcept
    cdef inline void _add(self, int node, long long code, int size) noexcept
    cdef int _record(self, SharedTree own, SharedTree reference, int clade) except -1
    cdef inline int _border(self, SharedTree own, int clade, int member, int other) except -1

@cython.final
cdef class Rivals:
    cdef readonly object rejection, member, closer_to, than_to, size, trees, votes
    cdef object _chosen, _of_rejection, _tree_of_rejection, _shares, _votes
    cdef Py_ssize_t _candidate_count
    cdef int _claim(self, Forest forest, Forest reference, Candidates candidates, int contested) except -1
    cdef int _describe(self, Forest reference, Candidates candidates, object strengths) except -1

cdef int[::1] _strongest_first(IntVector size, object votes)
