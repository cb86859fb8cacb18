cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef double ALWAYS_LEVEL, MOST_ROUNDING
cdef int MANY_TIPS

@cython.locals(at_present=int)
cpdef tuple own_ages(Forest forest, double[::1] length)
cdef (double, double) _precision(double[::1] length, int first, int end) noexcept
@cython.locals(root=int, count=int, decimal=double, digit=double, above=double)
cdef int _mark_older_tips(Forest forest, double[::1] length, object depths, int tree, int[::1] is_older) except -1
cdef bint _is_whole(double value) noexcept
