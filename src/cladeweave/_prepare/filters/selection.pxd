cpdef double kth_largest(double[::1] values, Py_ssize_t count, Py_ssize_t k) noexcept
cdef void _sink(double[::1] heap, Py_ssize_t size, Py_ssize_t place, double value) noexcept
