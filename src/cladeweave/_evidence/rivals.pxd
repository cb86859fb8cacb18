cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport IntVector, Sorter, UnionFind
from cladeweave._trees.forest cimport Forest
from cladeweave._evidence.candidates cimport Candidates

@cython.final
cdef class Rivals:
    cdef readonly object rejection, member, closer_to, than_to, size, trees
    cdef object _chosen, _of_rejection
    cdef Py_ssize_t _candidate_count
    cdef int _claim(self, Forest forest, Forest reference, Candidates candidates, int contested) except -1
    cdef int _describe(self, Forest reference, Candidates candidates) except -1

cdef int[::1] _strongest_first(Candidates candidates)
