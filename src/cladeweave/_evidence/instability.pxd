# no bounds checks
from cladeweave._trees.compare.comparison cimport Comparison
from cladeweave._trees.compare.concordance cimport Observer
from cladeweave._trees cimport arrays
from cladeweave._evidence.spans cimport BothSpans, Spans

cdef class Instability(Observer):
    cdef int[::1] species
    cdef long long[::1] thirds
    cdef BothSpans spans
    cdef void see(self, int tree, Comparison comparison, bint disputed)

cdef int _steps(Spans spans, int node, Spans other, int start) noexcept
