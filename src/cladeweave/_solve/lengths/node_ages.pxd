# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector, Sorter
from cladeweave._trees.forest cimport Forest

cdef int NO_SPECIES

cdef double ALWAYS_LEVEL, MOST_ROUNDING
cdef int MANY_TIPS

@cython.locals(at_present=int)
cpdef tuple own_ages(Forest forest, double[::1] length)
cdef (double, double) _precision(double[::1] length, int first, int end) noexcept
@cython.locals(root=int, count=int, above=double)
cdef int _mark_older_tips(Forest forest, double[::1] length, object depths, int tree, int[::1] is_older) except -1
cdef bint _is_whole(double value) noexcept

@cython.final
cdef class Alignment:
    cdef int[::1] start, species, place, tree_of, older_tips, count
    cdef double[::1] total
    cdef Groups holders
    cdef Sorter sorter
    @cython.locals(own_tips=double, their_tips=double)
    cpdef tuple units(self, double[::1] age, int fixed_tree)
    @cython.locals(standing=int, own=double, theirs=double)
    cdef double _unit(self, int tree, double[::1] age, double own_tips, double their_tips, int[::1] is_fixed) except -1
    @cython.locals(shift=double)
    cpdef tuple presents(self, double[::1] age)
    cdef tuple _walk(self, bint by_tips, int lead)
    cdef inline bint _is_shared(self, int node) noexcept
    cdef inline double _known_age(self, int node) noexcept

@cython.final
cdef class Ordered:
    cdef int[::1] start
    cdef double[::1] value, weight
    cdef double tie

cdef void _sort_groups(Groups groups, long long[::1] keys, Sorter sorter) noexcept

@cython.locals(limit=double)
cpdef order_ages(Forest tree, Ordered given, double[::1] ages)

@cython.final
cdef class _Bends:
    cdef Ordered given
    cdef double[::1] rise
    cdef int[::1] left, right
    cdef double low, high
    cdef int add(self, int heap, int first, int end) except -2
    cdef int merge(self, int first, int second) except -2

cpdef interpolate(Forest tree, double[::1] ages)
