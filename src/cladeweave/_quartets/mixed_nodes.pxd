# no bounds checks
cimport cython
from cladeweave._quartets.binary_genes cimport BinaryGenes
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector

ctypedef unsigned long long Word

cdef Word WORD, LOW_BITS, DE_BRUIJN

@cython.final
cdef class Colouring:
    cdef BinaryGenes genes
    cdef Groups leaves_at
    cdef IntVector runs, new_runs
    cdef unsigned long long[::1] words, flags
    cdef int[::1] held, tree_at, changes, bit_at, overlap, part_of, colour_of
    cdef int place_count
    cdef int paint(self, tuple parts) except -1
    @cython.locals(low=int, high=int, old=Py_ssize_t, new=Py_ssize_t)
    cdef void _compare_runs(self, bint repaints) noexcept
    cdef void _keep_largest_overlap(self) noexcept
    @cython.locals(change=Word, one=Word, leaf=Py_ssize_t, tree=Py_ssize_t)
    cdef void _repaint(self, int low, int high, int old, int new) noexcept
    cdef inline int part_at(self, Py_ssize_t leaf) noexcept
    @cython.locals(one=Word, flags=Word, differ=Word, count=Py_ssize_t, group=Py_ssize_t, skipped=Py_ssize_t, word=Py_ssize_t, leaf=Py_ssize_t)
    cdef inline Py_ssize_t find_changes(self, Py_ssize_t first, Py_ssize_t last) noexcept
    cdef inline int _lowest(self, Word bits) noexcept

@cython.final
cdef class MixedNodes:
    cdef BinaryGenes genes
    cdef Colouring colouring
    cdef int[::1] leaves_in, nodes, part, stem, stem_leaf, stem_end
    cdef int root_part, outer, kept, top
    @cython.locals(root=Py_ssize_t, height=int, node=Py_ssize_t, right=Py_ssize_t)
    cdef int _height(self, Py_ssize_t tree) noexcept
    cdef int mark(self, tuple parts) except -1
    @cython.locals(has_root=bint)
    cdef bint has_parts(self, Py_ssize_t tree, int needed) noexcept
    @cython.locals(first=Py_ssize_t, last=Py_ssize_t, root=Py_ssize_t, low=Py_ssize_t, high=Py_ssize_t, node=Py_ssize_t, leaf=Py_ssize_t, end=Py_ssize_t, size=Py_ssize_t, count=Py_ssize_t, change=Py_ssize_t)
    cdef Py_ssize_t find(self, Py_ssize_t tree) noexcept
    @cython.locals(at=Py_ssize_t, node=Py_ssize_t, leaf=Py_ssize_t, left_size=Py_ssize_t)
    cdef inline void _move_stem(self, Py_ssize_t tree, Py_ssize_t low, Py_ssize_t high) noexcept
    cdef Py_ssize_t beside(self, Py_ssize_t at) noexcept
