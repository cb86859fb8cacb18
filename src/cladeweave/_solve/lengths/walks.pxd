# no bounds checks
from cladeweave._trees.arrays cimport UnionFind

cpdef void sum_down(int[::1] parent, double[::1] values) noexcept
cpdef void sum_up(int[::1] parent, double[::1] values) noexcept
cpdef void greatest_below(int[::1] parent, double[::1] values) noexcept
cpdef void least_above(int[::1] parent, double[::1] values) noexcept
cpdef object smallest_linked(int[::1] first, int[::1] second, int count)
