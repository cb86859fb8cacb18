# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

cdef int BATCH

@cython.final
cdef class LabelTable:
    cdef IntVector sequence, offsets
    cdef int[::1] slots, codes, ends, guesses
    cdef Py_ssize_t mask, queued, queue_end, touched
    cdef object _bytes
    cdef unsigned char[::1] text
    @cython.locals(code=cython.longlong)
    cdef int append(self, const unsigned char[::1] source, Py_ssize_t low, Py_ssize_t high) except -1
    cdef int append_text(self, str label) except -1
    cdef int flush(self) except -1
    cdef int _intern(self, int code, Py_ssize_t low, Py_ssize_t high) except -1
    cdef int take_last(self) except -1
    cpdef void replace_since(self, Py_ssize_t first, dict replacements)
    @cython.locals(first=Py_ssize_t)
    cpdef void absorb(self, const unsigned char[::1] labels, object sequence)
    cpdef str label(self, int number)
    cdef int _enlarge_text(self, Py_ssize_t needed) except -1
    cdef int _rehash(self) except -1
