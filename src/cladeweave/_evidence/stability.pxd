# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.comparison cimport BothSpans, Comparison, Observer, Spans
from cladeweave._trees.forest cimport Forest

cdef int CONTRADICTED, NO_SPECIES

cdef class Instability(Observer):
    cdef int[::1] species
    cdef double[::1] thirds, share
    cdef BothSpans spans
    cdef void see(self, int tree, Comparison comparison, bint disputed)

cdef int _steps(Spans spans, int node, Spans other, int start) noexcept

@cython.locals(vertex=int, i=Py_ssize_t, stop=Py_ssize_t, visited=int, visited_trees=int)
cpdef list hanging_groups(Forest forest)
@cython.locals(largest=int)
cdef object _largest_first(Forest forest)
