# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector, Sorter
from cladeweave._trees.forest cimport Forest

cdef int CONTRADICTED, HELD, NO_SPECIES, UNDECIDED

@cython.final
cdef class SharedTree:
    cdef Ancestors ancestors
    cdef int count, clade_count, root
    cdef int[::1] node, up, size, last_leaf, verdict, twin, clades, _open
    cdef void connect(self, int count) noexcept
    cdef inline void _adopt(self, int parent, int child) noexcept

@cython.final
cdef class Comparison:
    cdef SharedTree left, right
    cdef int inside, outsider, apart, _passed
    cdef Sorter _sorter
    cdef int[::1] _next_place, _low, _high, _top, _leaf_at, _gap, _skip
    cdef void load(self, int count) noexcept
    cdef void judge(self, SharedTree tree, SharedTree other) noexcept
    cdef int explain(self, SharedTree tree, SharedTree other, int clade) noexcept
    cdef void _arrange(self, SharedTree tree, SharedTree other) noexcept
    cdef inline void _pass_up(self, int child, int parent) noexcept

cdef class Observer:
    cdef void see(self, int tree, Comparison comparison, bint disputed)

@cython.final
cdef class Concordance:
    cdef readonly object verdicts
    cdef readonly IntVector contradictions, reference_verdicts
    cdef int[::1] verdict, species
    cdef Comparison comparison
    cdef list observers
    @cython.locals(observer=Observer)
    cdef int _compare_all(self, Forest forest, Forest reference) except -1
    cdef int _judge_tree(self) except -1
    cdef int _judge_reference(self, int tree) except -1

cpdef object species_leaves(Forest tree, int species_count)

@cython.final
cdef class Overlaps:
    cdef int[::1] start, species, tree_at, place, shared, filled
    cdef Py_ssize_t window, behind
    cdef Groups leaves
    cdef Comparison comparison
    cdef IntVector partners, matches
    cdef long long work
    cdef int meet(self, int tree) except -1
    cdef int next_partner(self) noexcept
    cpdef object first_contradiction(self, long long work_limit)
    cdef inline Py_ssize_t _window_start(self, int node) noexcept
    cdef inline Py_ssize_t _window_end(self, int node) noexcept

cdef int BEYOND

@cython.final
cdef class Spans:
    cdef SharedTree tree
    cdef int[::1] low, high, next_low, next_high, child, sibling, depth, local
    cdef void load(self, SharedTree tree) noexcept
    cdef inline void _pass_up(self, int child, int parent) noexcept
    cdef int common(self, int first, int second) noexcept

cdef class BothSpans(Observer):
    cdef readonly int capacity
    cdef Spans own, reference
    cdef void see(self, int tree, Comparison comparison, bint disputed)

@cython.final
cdef class Children:
    cdef int[::1] parent
    cdef Groups groups
    cdef int toward(self, int node, int descendant) noexcept

cdef class Frequencies(Observer):
    cdef int[::1] parent
    cdef int species_count
    cdef double[::1] weight, holding, unresolved, against
    cdef void see(self, int tree, Comparison comparison, bint disputed)
    @cython.locals(rounding=double, against=double, able=double)
    cpdef object percentages(self)
