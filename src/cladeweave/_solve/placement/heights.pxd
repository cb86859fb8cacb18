cimport cython
from cladeweave._trees cimport arrays, codes
from cladeweave._trees.forest cimport Forest

cdef tuple _depths(Forest forest, object lengths)
@cython.locals(rounded=cython.longlong)
cdef object _tree_codes(Forest forest, object lengths, object name_codes)
@cython.locals(tallest=double, group=int)
cdef object _heights(Forest forest, object depths, object rates, object offsets, object linked, object like)
