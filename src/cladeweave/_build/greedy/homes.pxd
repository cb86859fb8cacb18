# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.lists cimport Lists

cdef int EMPTY

@cython.final
cdef class Homes:
    cdef GrowingTree tree
    cdef InputClades clades
    cdef Lists residents
    cdef IntVector everyone
    cdef int[::1] home, population, first_resident, next_resident, _values
    cdef long long[::1] _keys
    cdef long long _mask, _room
    cdef bint is_indexed
    cdef int admit(self, int clade, int home) except -1
    cdef void settle(self, int clade, int home) noexcept
    cdef void refile(self, int clade) noexcept
    @cython.locals(size=Py_ssize_t)
    cdef int index(self) except -1
    cdef int on_path(self, int kept_parent, int path) noexcept
    cdef inline long long _key(self, long long kept_parent, int path) noexcept
    cdef inline long long _slot(self, long long key) noexcept
