cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._read.formats.label_table cimport LabelTable

@cython.final
cdef class NodeTexts:
    cdef readonly LabelTable texts
    cdef readonly IntVector nodes
    cdef int add(self, int node, bytes text) except -1

cdef int extend(IntVector vector, object values, int shift) except -1
