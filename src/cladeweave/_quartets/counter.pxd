# no bounds checks
cimport cython
from cladeweave._quartets.binary_genes cimport BinaryGenes
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups

cdef Py_ssize_t FACTORS, UP, DOWN, INNER, TRUST, MASS
cdef long long LANE, EACH_LANE, ONE_LANE, LOW_BITS

@cython.final
cdef class MixedNodes:
    cdef BinaryGenes genes
    cdef Groups leaves_of
    cdef long long[::1] marks, in_block_before, before_block
    cdef int[::1] has_marks, part_of_lane, leaves_in, nodes, part
    cdef int root_part, stem
    @cython.locals(total=cython.longlong, in_block=cython.longlong)
    cdef int mark(self, tuple parts) except -1
    @cython.locals(one=cython.longlong, byte=int)
    cdef int _mark_lane(self, int lane, bytes members) except -1
    @cython.locals(earlier=cython.longlong, in_block=cython.longlong)
    cdef inline long long _marked(self, Py_ssize_t leaf) noexcept
    @cython.locals(counts=cython.longlong, rest=cython.longlong, has_root=bint)
    cdef bint has_parts(self, Py_ssize_t tree, int needed) noexcept
    @cython.locals(size=cython.longlong, counts=cython.longlong, before=cython.longlong, after=cython.longlong, leaf=Py_ssize_t, node=Py_ssize_t, root=Py_ssize_t, end=Py_ssize_t, last=cython.longlong, is_right=bint)
    cdef Py_ssize_t find(self, Py_ssize_t tree) noexcept

cdef long long _bits_by_lane(long long word) noexcept

cdef double ROOT_WEIGHT

@cython.final
cdef class QuartetCounter:
    cdef BinaryGenes genes
    cdef MixedNodes mixed
    cdef double[::1] factors, single, resolved, unresolved, waiting, found, of_source, sums
    cpdef tuple count(self, tuple parts, bint per_gene)
    cpdef object by_gene(self, tuple parts)
    cdef void _add_gene(self, Py_ssize_t tree, bint per_gene) noexcept
    cdef void _sum_up(self, Py_ssize_t tree) noexcept
    cdef inline void _climb_stem(self, Py_ssize_t stem, Py_ssize_t part) noexcept
    cdef inline void _clear(self, Py_ssize_t row) noexcept
    cdef inline void _join_leaves(self, Py_ssize_t row, Py_ssize_t part, double mass) noexcept
    cdef inline void _join_rows(self, Py_ssize_t row) noexcept
    cdef inline void _pass_edge(self, Py_ssize_t row, Py_ssize_t node) noexcept

cdef Py_ssize_t _pair_with(Py_ssize_t part, Py_ssize_t resolution) noexcept

@cython.final
cdef class PartDistances:
    cdef BinaryGenes genes
    cdef MixedNodes mixed
    cdef double[::1] leaves, reach, between, whole_reach
    cpdef object by_gene(self, tuple parts)
    cdef inline double _mean(self, int one, int other) noexcept
    cdef void _sum_up(self, Py_ssize_t tree) noexcept
