# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class Alignment:
    cdef int[::1] start, species, place, tree_of, older_tips, count
    cdef double[::1] total
    cdef Groups holders
    @cython.locals(tips=int, own_tips=double, their_tips=double)
    cpdef tuple units(self, double[::1] age)
    @cython.locals(shift=double)
    cpdef tuple presents(self, double[::1] age)
    @cython.locals(next_level=int, next_uneven=int, seed=int, turn=Py_ssize_t)
    cdef tuple _walk(self, bint by_tips)
    cdef inline bint _is_shared(self, int node) noexcept
    cdef inline double _known_age(self, int node) noexcept
    cdef void _record(self, int tree, double[::1] age, double unit, double shift) noexcept
