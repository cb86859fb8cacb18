# no bounds checks
cimport cython
from cladeweave._trees.compare.comparison cimport SharedTree
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._evidence.tree_pairs cimport TreePairs

cdef int SHOWN, FIRST_HOLDERS, CACHE_SIZE

@cython.final
cdef class Opponents:
    cdef readonly object trees, first, listed, more
    cdef int[::1] found, found_count, cut, rejection, record, holder, holder_start, holder_count
    cdef int[::1] start, parent, end, open_at, compared_with, record_start
    cdef long long[::1] cached
    cdef TreePairs pairs
    cdef IntVector waiting
    cdef Py_ssize_t open_count
    cdef int _find_all(self) except -1
    cdef bint _by_three_species(self, Py_ssize_t row) noexcept
    @cython.locals(key=cython.longlong, bits=cython.longlong, bit=cython.longlong)
    cdef long long _holders_with(self, int clade, int species) noexcept
    cdef void _add(self, Py_ssize_t row, int tree) noexcept
    @cython.locals(is_complete=bint)
    cdef int _by_comparison(self, int tree) except -1
    cdef void _compare(self, int tree, int other) noexcept
    cdef void _note_verdicts(self, int tree, int other, SharedTree own) noexcept
    cdef bint _is_for(self, int tree, int clade) noexcept
