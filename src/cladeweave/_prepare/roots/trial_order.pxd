from cladeweave._trees cimport codes
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Sorter
from cladeweave._trees.forest cimport Forest

cdef long long SHARE_STEPS

cpdef object surest_first(Forest forest, object name_codes, object turns)
