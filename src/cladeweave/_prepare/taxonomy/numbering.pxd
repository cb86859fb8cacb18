cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

cpdef object names_of(Forest forest)
cpdef tuple preorder_of_wanted(object parents, object wanted)
cpdef tuple laid_out(object order, object parents, object numbers, object has_own_leaf)
cpdef object surviving_nodes(Forest forest, object origins)

cdef int TAB, BAR, RETURN, NEWLINE, BLANK, ZERO, MOST_DIGITS

@cython.final
cdef class DumpLines:
    cdef const unsigned char[::1] text
    cdef IntVector low, high
    cdef Py_ssize_t width, count
    cdef readonly Py_ssize_t bad
    cdef Py_ssize_t _find_fields(self) except -1
    cpdef object numbers(self, int field)
    cpdef object among(self, int field, tuple words)
    cdef int _mark_equal(self, int field, const unsigned char[::1] word, int[::1] marks) except -1
    @cython.locals(out="unsigned char[::1]")
    cpdef object joined(self, int field, object lines)
