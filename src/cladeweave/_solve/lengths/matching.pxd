# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups
from cladeweave._trees.forest cimport Forest

cdef object _leaf_images(Forest forest, Forest supertree)
@cython.locals(begins=bint, ends=bint)
cpdef object match_nodes(Forest forest, Forest supertree)
