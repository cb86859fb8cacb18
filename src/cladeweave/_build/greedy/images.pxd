# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.lists cimport Lists

cdef int EMPTY

@cython.final
cdef class Images:
    cdef GrowingTree tree
    cdef InputClades clades
    cdef Lists mapped
    cdef IntVector everyone
    cdef int[::1] image, mapped_count, first_mapped, next_mapped, _values
    cdef long long[::1] _keys
    cdef long long _mask, _room
    cdef bint is_indexed
    cdef int admit(self, int clade, int image) except -1
    cdef void settle(self, int clade, int image) noexcept
    cdef void refile(self, int clade) noexcept
    @cython.locals(size=Py_ssize_t)
    cdef int index(self) except -1
    cdef int on_path(self, int kept_parent, int path) noexcept
    cdef inline long long _key(self, long long kept_parent, int path) noexcept
    cdef inline long long _slot(self, long long key) noexcept
