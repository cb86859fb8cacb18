cimport cython
from cladeweave._trees cimport arrays

cdef int ABSENT, UNRESOLVED, FEWEST_SPECIES, FEWEST_QUARTETS

@cython.final
cdef class _Sample:
    cdef int[::1] start, parent, species, place, quartets, depth, copies, shared_depth, seen, lowest
    cdef Py_ssize_t width
    @cython.locals(found=Py_ssize_t, total=Py_ssize_t)
    cpdef object agreed(self)
    @cython.locals(held=Py_ssize_t, against=Py_ssize_t)
    cpdef object contradicted(self, int[::1] agreed)
    @cython.locals(count=Py_ssize_t, single=Py_ssize_t, top=int, place=Py_ssize_t)
    cdef bint _load(self, Py_ssize_t tree) except -1
    cdef inline int _resolution(self, Py_ssize_t quartet) except -2
