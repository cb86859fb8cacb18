from cladeweave._trees.arrays cimport IntVector

cdef class Connectivity:
    cdef IntVector moved, piece_ends
    cdef readonly long long work
    cdef int delete(self, IntVector edges) except -1
