cimport cython

cpdef object ints(Py_ssize_t length, int fill)
cpdef object longs(Py_ssize_t length, long long fill)
cpdef object reals(Py_ssize_t length, double fill)
cpdef int[::1] view(object values)
cpdef long long[::1] long_view(object values)
cpdef double[::1] real_view(object values)
cpdef int[::1] scratch(Py_ssize_t length, int fill)
cpdef long long[::1] long_scratch(Py_ssize_t length, long long fill)
cpdef double[::1] real_scratch(Py_ssize_t length, double fill)
cpdef object behind(object view)
cpdef object inverse(object numbers, Py_ssize_t count)
cpdef object count(int low, int high)
cpdef object gather(object values, object indices)
cpdef object where(object values, int wanted)
cpdef object tally(object keys, Py_ssize_t key_count)

@cython.final
cdef class Groups:
    cdef int[::1] start, members
    cdef readonly object in_order
    cpdef object of(self, int key)
    cdef int last_up_to(self, int key, int index) noexcept

@cython.final
cdef class IntVector:
    cdef object _array
    cdef int[::1] data
    cdef readonly Py_ssize_t size
    cdef int reserve(self, Py_ssize_t capacity) except -1
    cdef int push(self, int value) except -1
    cdef int push_two(self, int first, int second) except -1
    cdef int push_three(self, int first, int second, int third) except -1
    cdef int last(self) noexcept
    cdef int pop(self) noexcept
    cpdef object to_array(self)

@cython.final
cdef class UnionFind:
    cdef int[::1] leader
    cdef int find(self, int item) noexcept
    cdef bint join(self, int first, int second) noexcept

@cython.final
cdef class Sorter:
    cdef long long[::1] keys, _sorted_keys
    cdef int[::1] items, _sorted_items, _slot
    cdef void sort(self, Py_ssize_t count) noexcept
    cdef void _sort_by_byte(self, Py_ssize_t count, int shift) noexcept
    cdef void _insertion_sort(self, Py_ssize_t count) noexcept
