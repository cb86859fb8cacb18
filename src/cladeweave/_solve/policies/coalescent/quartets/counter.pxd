# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._solve.policies.coalescent.quartets.binary_genes cimport BinaryGenes

cdef double ROOT_WEIGHT

@cython.final
cdef class QuartetCounter:
    cdef BinaryGenes genes
    cdef long long[::1] code, leaves_before
    cdef int[::1] mixed, part
    cdef double[::1] single, resolved, unresolved, waiting, found
    @cython.locals(first=double, second=double, third=double, total=double, weight=double, root_in=int, tree=int)
    cpdef tuple count(self, tuple parts, bint per_gene)
    @cython.locals(members=bytes, one=cython.longlong, byte=int, part=int, root_part=int)
    cdef int _mark(self, tuple parts) except -2
    @cython.locals(counts=cython.longlong)
    cdef long long _count_leaves(self, Py_ssize_t first, Py_ssize_t leaves) noexcept
    @cython.locals(size=cython.longlong, part=int, other=int)
    cdef Py_ssize_t _find_mixed(self, Py_ssize_t root) noexcept
    @cython.locals(row=Py_ssize_t)
    cdef void _sum_up(self, Py_ssize_t root, int root_part) noexcept
    cdef inline void _clear(self, Py_ssize_t row) noexcept
    cdef inline void _join_leaves(self, Py_ssize_t row, Py_ssize_t part, double mass) noexcept
    @cython.locals(found=double)
    cdef inline void _join_rows(self, Py_ssize_t row) noexcept
    @cython.locals(unresolved=double)
    cdef inline void _pass_edge(self, Py_ssize_t row, Py_ssize_t node) noexcept

@cython.locals(part=int, own=cython.longlong)
cdef bint _has_every_part(long long counts, long long leaves, int root_part) noexcept
cdef Py_ssize_t _pair_with(Py_ssize_t part, Py_ssize_t resolution) noexcept
