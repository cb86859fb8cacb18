# no bounds checks
cimport cython
from cladeweave._trees.compare.comparison cimport Comparison, SharedTree
from cladeweave._trees.compare.concordance cimport Observer
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.forest cimport Forest
from cladeweave._evidence.spans cimport BothSpans, Children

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
