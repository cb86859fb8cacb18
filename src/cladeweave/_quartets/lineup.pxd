cimport cython

@cython.locals(taken=Py_ssize_t)
cdef list _bounds_of_one(object one, object other)
