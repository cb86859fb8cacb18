cimport cython
from cladeweave._trees cimport arrays
from cladeweave._output.results.columns cimport Column

@cython.locals(column=Column, done=Py_ssize_t)
cpdef write_table(object stream, dict table)
@cython.locals(
    column=Column, out="unsigned char[::1]", places="long long[::1]", count=Py_ssize_t, size=Py_ssize_t
)
cdef Py_ssize_t _write_some(object stream, list columns, Py_ssize_t first, long long[::1] widths) except -1
