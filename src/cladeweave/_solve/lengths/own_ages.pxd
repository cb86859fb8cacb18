cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef double ALWAYS_LEVEL, MOST_ROUNDING
cdef int MANY_TIPS

@cython.locals(levels=int, at_present=int)
cpdef tuple own_ages(Forest forest, double[::1] length)
cdef double _rounding(double[::1] length, int first, int end, int levels, double height) except -1
cdef bint _is_whole(double value) noexcept
