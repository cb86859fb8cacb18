cimport cython
from cladeweave._prepare.filters.selection cimport kth_largest
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups
from cladeweave._trees.forest cimport Forest

cdef double LONGEST

@cython.final
cdef class Branches:
    cdef int[::1] start, parent, species, size
    cdef double[::1] length, remoteness, scale, usual, _values
    cdef double median_scale
    @cython.locals(edges=Py_ssize_t, missing=Py_ssize_t, total=double, length=double)
    cdef bint _take_lengths(self, Py_ssize_t tree, double[::1] lengths) except -1
    @cython.locals(is_later_child=bint)
    cdef inline bint _is_second_half(self, Py_ssize_t root, Py_ssize_t node) noexcept
    @cython.locals(step=double)
    cdef int _measure(self, Py_ssize_t tree) except -1
    @cython.locals(count=Py_ssize_t, trees=Py_ssize_t, last=Py_ssize_t, leaves=Groups)
    cdef int _find_usual(self, Forest forest) except -1
    @cython.locals(total=double, score=double, allowance=double)
    cpdef list long_ones(self, double lowest)
    @cython.locals(own=double, usual=double, count=Py_ssize_t)
    cpdef object rates(self)
    @cython.locals(total=double)
    cpdef double share_of_distances(self, Py_ssize_t tree, Py_ssize_t node) except -1
