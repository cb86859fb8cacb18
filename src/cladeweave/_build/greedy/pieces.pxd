# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector, UnionFind
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.region cimport Region

@cython.final
cdef class Pieces:
    cdef Region region
    cdef InputClades clades
    cdef IntVector met, active, joining, pending, _next_piece, _next_clade
    cdef UnionFind _sets
    cdef long long[::1] _met_at
    cdef int[::1] _first_piece, _first_clade
    cdef int join(self, int clade, IntVector members) except -1
    cdef bint would_connect(self, IntVector members, int sets) except -1
    cdef int set_of(self, int piece) noexcept
    cdef void drop_needless_members(self, Py_ssize_t joined_by_others) noexcept
    cdef inline int _meet(self, int member) except -1
    cdef int divide(self, int heavy, IntVector unmapped) except -1
    cdef int _close(self, int leader, int heavy, IntVector unmapped) except -1
    cdef int _file(self, int piece, int clade, int heavy) except -1
    cdef int enter_next(self, IntVector loose) except -1
