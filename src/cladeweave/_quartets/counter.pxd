# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._quartets.binary_genes cimport BinaryGenes
from cladeweave._quartets.mixed_nodes cimport MixedNodes

cdef double ROOT_WEIGHT

@cython.final
cdef class QuartetCounter:
    cdef BinaryGenes genes
    cdef MixedNodes mixed
    cdef double[::1] single, resolved, unresolved, waiting, found, family, sums
    @cython.locals(tree=Py_ssize_t, first=Py_ssize_t, voters=int, resolution=int)
    cpdef tuple count(self, tuple parts, bint per_gene)
    cpdef object by_gene(self, tuple parts)
    @cython.locals(total=double, weight=double, quartets=double)
    cdef bint _add_gene(self, Py_ssize_t tree, bint per_gene) noexcept
    @cython.locals(row=Py_ssize_t, root=Py_ssize_t)
    cdef void _sum_up(self, Py_ssize_t tree) noexcept
    cdef inline void _clear(self, Py_ssize_t row) noexcept
    cdef inline void _join_leaves(self, Py_ssize_t row, Py_ssize_t part, double mass) noexcept
    @cython.locals(found=double)
    cdef inline void _join_rows(self, Py_ssize_t row) noexcept
    @cython.locals(unresolved=double)
    cdef inline void _pass_edge(self, Py_ssize_t row, Py_ssize_t node) noexcept

cdef Py_ssize_t _pair_with(Py_ssize_t part, Py_ssize_t resolution) noexcept
