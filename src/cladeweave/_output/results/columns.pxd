# no bounds checks
cimport cython
from cladeweave._trees cimport arrays

@cython.final
cdef class Vocabulary:
    cdef object words
    cdef bint is_encoded, is_plain
    cdef const unsigned char[::1] text
    cdef long long[::1] start
    cdef void encode(self)

cdef class Column:
    cdef readonly Py_ssize_t length
    cpdef object value(self, Py_ssize_t row)
    cdef Column for_writing(self)
    cdef int measure(self, Py_ssize_t first, long long[::1] widths) except -1
    cdef int fill(self, Py_ssize_t first, long long[::1] places, unsigned char[::1] out) except -1

cdef class Counts(Column):
    cdef int[::1] counts
    cdef int prefix
    cpdef object value(self, Py_ssize_t row)
    cdef int measure(self, Py_ssize_t first, long long[::1] widths) except -1
    @cython.locals(place=Py_ssize_t)
    cdef int fill(self, Py_ssize_t first, long long[::1] places, unsigned char[::1] out) except -1

cdef int _digits(int count) noexcept

cdef class Keys(Column):
    cdef long long[::1] codes
    cdef int[::1] places
    cpdef object value(self, Py_ssize_t row)
    cdef int measure(self, Py_ssize_t first, long long[::1] widths) except -1
    @cython.locals(code=cython.longlong, digit=int)
    cdef int fill(self, Py_ssize_t first, long long[::1] places, unsigned char[::1] out) except -1

cdef class Words(Column):
    cdef int[::1] indices
    cdef Vocabulary vocabulary
    cdef object read
    cpdef object value(self, Py_ssize_t row)
    cdef Column for_writing(self)
    cdef int measure(self, Py_ssize_t first, long long[::1] widths) except -1
    cdef int fill(self, Py_ssize_t first, long long[::1] places, unsigned char[::1] out) except -1

cdef class WordLists(Column):
    cdef int[::1] first, listed, more, members
    cdef Vocabulary vocabulary
    cpdef object value(self, Py_ssize_t row)
    cdef str _ending(self, Py_ssize_t row)
    cdef Column for_writing(self)
    cdef int measure(self, Py_ssize_t first, long long[::1] widths) except -1
    cdef int fill(self, Py_ssize_t first, long long[::1] places, unsigned char[::1] out) except -1

cpdef Column texts(object cells)
cpdef Column cut_lists(object first, object counts, int limit, object members, Vocabulary vocabulary)

@cython.locals(column=Column)
cpdef write_table(object stream, dict table)
@cython.locals(column=Column, out="unsigned char[::1]", places="long long[::1]", size=Py_ssize_t)
cdef Py_ssize_t _write_some(object stream, list columns, Py_ssize_t first, long long[::1] widths) except -1
