# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport UnionFind
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class Paths:
    cdef readonly int[::1] start, forked, joined, lower, upper
    cdef readonly double[::1] given
    @cython.locals(row=int, at=int, at_root=int)
    cdef int _collect(self, Forest forest, double[::1] length, object places, object usable) except -1
    cpdef object join_where_placed(self, int[::1] trusted, int node_count)
    cpdef void measure(self, double[::1] depth, double[::1] path) noexcept
    cpdef void fold(self, double[::1] values) noexcept
    cpdef object products(self, double[::1] first, double[::1] second)
    cpdef void spread(self, double[::1] values, double[::1] weight, double[::1] out, double upper_sign) noexcept
    cpdef void curvature(self, double[::1] depth, double[::1] path, double[::1] weight, double[::1] give, double[::1] change, double[::1] out) noexcept
