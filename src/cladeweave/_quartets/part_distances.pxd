# no bounds checks
cimport cython
from cladeweave._quartets.binary_genes cimport BinaryGenes
from cladeweave._quartets.mixed_nodes cimport MixedNodes
from cladeweave._trees cimport arrays

@cython.final
cdef class PartDistances:
    cdef BinaryGenes genes
    cdef MixedNodes mixed
    cdef double[::1] leaves, reach, between, whole_reach
    @cython.locals(is_tip=bint, across=double)
    cpdef object by_gene(self, tuple parts)
    @cython.locals(total=double)
    cdef inline double _mean(self, int one, int other) noexcept
    @cython.locals(row=Py_ssize_t, root=Py_ssize_t, child=Py_ssize_t, part=Py_ssize_t, one=int, other=int)
    cdef void _sum_up(self, Py_ssize_t tree) noexcept
