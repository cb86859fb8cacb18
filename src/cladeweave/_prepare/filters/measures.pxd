cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups
from cladeweave._trees.forest cimport Forest

cdef int NO_SPECIES

cpdef double kth_largest(double[::1] values, Py_ssize_t count, Py_ssize_t k) noexcept
cdef void _sink(double[::1] heap, Py_ssize_t size, Py_ssize_t place, double value) noexcept

cdef double LONGEST

@cython.final
cdef class Branches:
    cdef int[::1] start, parent, species, size
    cdef double[::1] length, remoteness, scale, usual, _values
    cdef double median_scale
    @cython.locals(missing=Py_ssize_t)
    cdef bint _take_lengths(self, Py_ssize_t tree, double[::1] lengths) except -1
    @cython.locals(is_later_child=bint)
    cdef inline bint _is_second_half(self, Py_ssize_t root, Py_ssize_t node) noexcept
    cdef int _measure(self, Py_ssize_t tree) except -1
    @cython.locals(trees=Py_ssize_t, leaves=Groups)
    cdef int _find_usual(self, Forest forest) except -1
    cpdef list long_ones(self, double lowest)
    cpdef object rates(self)
    cpdef double share_of_distances(self, Py_ssize_t tree, Py_ssize_t node) except -1

cdef int ABSENT, UNRESOLVED, FEWEST_SPECIES, FEWEST_QUARTETS

@cython.final
cdef class _Sample:
    cdef int[::1] start, parent, species, place, quartets, depth, copies, shared_depth, seen, lowest
    cdef Py_ssize_t width
    @cython.locals(total=Py_ssize_t)
    cpdef object agreed(self)
    @cython.locals(against=Py_ssize_t)
    cpdef object contradicted(self, int[::1] agreed)
    @cython.locals(single=Py_ssize_t)
    cdef bint _load(self, Py_ssize_t tree) except -1
    cdef inline int _resolution(self, Py_ssize_t quartet) except -2

cpdef object root_to_tip_variances(Forest forest, object lengths)
cpdef object mean_support(Forest forest, object support)
