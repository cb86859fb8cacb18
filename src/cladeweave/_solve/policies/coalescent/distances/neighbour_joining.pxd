# no bounds checks
cimport cython
from cladeweave._trees cimport arrays

cdef double HUGE, ROUNDING

@cython.final
cdef class Joining:
    cdef double[::1] distance, total, mean, floor
    cdef Py_ssize_t size, left, kept, gone
    cdef void _sum_rows(self) noexcept
    @cython.locals(best=double, least=double, bound=double, enough=double, likeliest=Py_ssize_t)
    cdef void find_pair(self) noexcept
    @cython.locals(floor=double)
    cdef double _scan(self, Py_ssize_t i) noexcept
    @cython.locals(rise=double, both=double, joined=double, last=Py_ssize_t)
    cdef void join_pair(self) noexcept

cpdef object join_neighbours(object matrix, Py_ssize_t size)
