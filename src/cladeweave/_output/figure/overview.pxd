cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

@cython.final
cdef class Overview:
    cdef readonly object sizes, ends
    cdef int[::1] parent, size, end, second, is_named, anchor, rest
    cdef object _nodes(self, int least)
    cdef int _rows(self, object nodes)
