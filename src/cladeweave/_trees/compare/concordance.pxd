cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.compare.comparison cimport Comparison
from cladeweave._trees.forest cimport Forest

cdef class Observer:
    cdef void see(self, int tree, Comparison comparison, bint disputed)

@cython.final
cdef class Concordance:
    cdef readonly object verdicts
    cdef readonly IntVector contradictions, reference_verdicts
    cdef int[::1] verdict, species
    cdef Comparison comparison
    cdef list observers
    @cython.locals(observer=Observer)
    cdef int _compare_all(self, Forest forest, Forest reference) except -1
    cdef int _judge_tree(self) except -1
    cdef int _judge_reference(self, int tree) except -1

cpdef object species_leaves(Forest tree, int species_count)
