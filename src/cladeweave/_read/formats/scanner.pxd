cimport cython
from cladeweave._read.formats.label_table cimport LabelTable

cdef int END, PLAIN, BLANK, PUNCTUATION, CONTROL, MAX_LABEL_BYTES

@cython.final
cdef class Scanner:
    cdef readonly bytes source
    cdef const unsigned char[::1] text, kind
    cdef public Py_ssize_t at, first_wrapped_label
    cdef public list comments
    cpdef int peek(self) except -2
    cdef bint starts_label(self, int byte) except -1
    cdef bint _at_bracketed_genus(self) except -1
    cdef void _pass_comment(self)
    cdef Py_ssize_t _end_of_quoted_value(self, Py_ssize_t opening, Py_ssize_t quote) except -1
    cdef bint pass_numbers(self) except -1
    cdef bint _comment_splits_word(self) except -1
    cdef bint _label_around_comments(self, LabelTable table, Py_ssize_t low) except -1
    cdef bint label(self, LabelTable table) except -1
    cdef str _unwrap(self, Py_ssize_t low, Py_ssize_t high)
    @cython.locals(visible=int)
    cdef bint _quoted_label(self, LabelTable table) except -1
    cdef bint _closes_label(self, Py_ssize_t at) except -1
    cdef Py_ssize_t pass_length(self) except -1
    cdef double length_from(self, Py_ssize_t low) except? -1
