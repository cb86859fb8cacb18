# no bounds checks
cimport cython
from cladeweave._prepare.roots.positions cimport Positions
from cladeweave._trees cimport arrays, codes
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector, Sorter
from cladeweave._trees.forest cimport Forest

cdef int NO_SPECIES

cdef long long NONE, LEAF_BITS

@cython.final
cdef class Objections:
    cdef int[::1] start, parent, species, end, upward, downward, at_node, leaf_table
    cdef long long[::1] code, draw_below, draw_above
    cdef readonly double[::1] total
    cdef Ancestors ancestors
    cdef Sorter around
    cpdef void clear(self, int tree) noexcept
    cpdef bint add(self, int tree, int partner, int its_root, long long salt, double weight) noexcept
    cdef void _draw(self, int tree, int partner, long long salt) noexcept
    cdef void _object_at(self, int root, int node, int its_root) noexcept
    cdef int _note(self, int count, long long draw, int direction, int its_root) noexcept
    @cython.locals(first_below=bint, second_below=bint)
    cdef int _meet(self, int i, int j, int its_root) noexcept
    cdef void _fill_table(self) noexcept
    cdef int _slot(self, int tree, int species) noexcept

cdef int TREES_PER_SPECIES

cpdef object spreading_order(Forest forest, object ranked, int leading)
cdef void _enter(long long[::1] best, Py_ssize_t slot, long long key) noexcept

@cython.final
cdef class Partners:
    cdef int[::1] start, species, order, first, listed, places, shared
    cdef int leading
    cdef IntVector met, chosen
    cdef void _list_trees(self) noexcept
    cdef int choose(self, int place, int most) except -1
    cdef int _offer(self, int other, int most) except -1
    cdef long long _merit(self, int other) noexcept

@cython.final
cdef class RootSearch:
    cdef readonly Positions positions
    cdef Objections objections
    cdef Partners partners
    cdef int[::1] order, last_roots, last_disagreed
    cdef tuple last_terms
    cdef bint repeats
    cdef long long[::1] salt
    cdef int fixed, done, most
    cdef double fixed_say, earlier_say, later_say
    cdef readonly object sizes, roots, comparisons, disagreements
    cpdef tuple best_root(self, int place)
