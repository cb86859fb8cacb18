# no bounds checks
cimport cython
from cladeweave._prepare.filters.measures cimport kth_largest
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, UnionFind
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

@cython.locals(in_two=bint)
cpdef tuple reroot_like(Forest supertree, Forest forest, object lengths, object places, object chosen)

@cython.locals(begins=bint, ends=bint)
cpdef object match_nodes(Forest forest, Forest supertree)

@cython.final
cdef class Paths:
    cdef readonly int[::1] start, forked, joined, lower, upper
    cdef readonly double[::1] given
    cdef int _collect(self, Forest forest, double[::1] length, object places, object usable) except -1
    cpdef void leave_out(self, int[::1] is_out)
    cdef void _cut_to(self, int count)
    cpdef object join_where_placed(self, int[::1] trusted, int node_count)
    cpdef void measure(self, double[::1] depth, double[::1] path) noexcept
    cpdef void fold(self, double[::1] values) noexcept
    cpdef object upper_quartiles(self, double[::1] values)
    cpdef object products(self, double[::1] first, double[::1] second)
    cpdef void spread(self, double[::1] values, double[::1] weight, double[::1] out, double upper_sign) noexcept
    cpdef void curvature(self, double[::1] depth, double[::1] path, double[::1] weight, double[::1] give, double[::1] change, double[::1] out) noexcept

cpdef void sum_down(int[::1] parent, double[::1] values) noexcept
cpdef void sum_up(int[::1] parent, double[::1] values) noexcept
cpdef void greatest_below(int[::1] parent, double[::1] values) noexcept
cpdef void least_above(int[::1] parent, double[::1] values) noexcept
cpdef object smallest_linked(int[::1] first, int[::1] second, int count)
