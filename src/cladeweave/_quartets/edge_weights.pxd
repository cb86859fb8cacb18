cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef double DOUBTFUL_SHARE

cpdef object other_halves(Forest forest)
@cython.locals(total=double, count=double, is_inner=bint)
cpdef object trust_by_support(Forest forest, object support)
@cython.locals(total=double, count=double, mean=double, diameter=double, reach=double, whole=double)
cpdef tuple weights_by_length(Forest forest, object lengths)
cdef double _decay(double amount) except? -1
