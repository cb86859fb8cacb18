cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups
from cladeweave._trees.forest cimport Forest

cdef int NO_SPECIES
cdef int MIN_LETTERS, MAX_LENGTH
cdef long long BASE, MASK

@cython.final
cdef class _CodeTable:
    cdef Py_ssize_t mask
    cdef long long[::1] codes
    cdef int[::1] names
    cdef void clear(self) noexcept
    cdef int get(self, long long code) noexcept
    cdef int exchange(self, long long code, int name) noexcept
    cdef inline Py_ssize_t _slot(self, long long code) noexcept

@cython.final
cdef class EditFinder:
    cdef int[::1] text, first
    cdef object lengths
    cdef long long[::1] power, code, prefix
    cdef list pairs
    cpdef list find(self, Py_ssize_t limit)
    cdef int _try_edits(self, int name, int position, int remaining, _CodeTable shorter, _CodeTable whole, _CodeTable blanked) except -1
    cdef inline int _note(self, int name, int other) except -1

cdef int _count_letters(str key) except -1

cpdef set kept_apart(Forest forest, object kind_of_label, object spelling_of_label)
cpdef list isolated_trees(Forest forest)
