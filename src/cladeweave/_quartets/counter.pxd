# no bounds checks
cimport cython
from cladeweave._quartets.binary_genes cimport BinaryGenes
from cladeweave._quartets.mixed_nodes cimport MixedNodes
from cladeweave._trees cimport arrays

cdef Py_ssize_t FACTORS, UP, DOWN, INNER, TRUST, MASS
cdef double ROOT_WEIGHT

@cython.final
cdef class QuartetCounter:
    cdef BinaryGenes genes
    cdef MixedNodes mixed
    cdef double[::1] factors, single, resolved, unresolved, waiting, found, of_source, sums
    cdef double[::1] by_outer, by_root, after_resolved, after_unresolved
    cdef int[::1] size
    cdef signed char[::1] is_edge
    cpdef tuple count(self, tuple parts, bint per_gene)
    cpdef object by_gene(self, tuple parts)
    cdef void _add_gene(self, Py_ssize_t tree, bint per_gene) noexcept
    cdef void _sum_up(self, Py_ssize_t tree) noexcept
    cdef inline void _weigh_stem(self) noexcept
    cdef inline void _finish(self, Py_ssize_t root_part) noexcept
    cdef inline double _factor(self, Py_ssize_t node, Py_ssize_t which) noexcept
    cdef inline void _clear(self, Py_ssize_t row) noexcept
    cdef inline void _join_leaves(self, Py_ssize_t row, Py_ssize_t part, double mass) noexcept
    cdef inline void _join_rows(self, Py_ssize_t row) noexcept
    cdef inline void _pass_edge(self, Py_ssize_t row, Py_ssize_t node) noexcept

cdef Py_ssize_t _pair_with(Py_ssize_t part, Py_ssize_t resolution) noexcept

@cython.final
cdef class PartDistances:
    cdef BinaryGenes genes
    cdef MixedNodes mixed
    cdef double[::1] length, leaves, reach, between, whole_reach, outer_reach
    cpdef object by_gene(self, tuple parts)
    cdef inline double _mean(self, int one, int other) noexcept
    cdef void _sum_up(self, Py_ssize_t tree) noexcept
    cdef inline void _add_outer_leaves(self, int leaves) noexcept
