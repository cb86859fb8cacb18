cimport cython
from cladeweave._trees cimport arrays, codes
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class Sharing:
    cdef Forest forest
    cdef object spans
    cdef int[::1] span, ties
    cdef int _count(self, Forest counted) except -1
    @cython.locals(tied=double, share=double)
    cpdef object priorities(self)
    @cython.locals(count=int)
    cpdef Forest with_free_children(self, Forest tree, Forest rest, object origins)
    cdef inline bint _is_free_child(self, int node, int above) noexcept

cpdef above_dated_nodes(Forest forest, Forest guide, object heights, object is_dated, double step)
@cython.locals(total=cython.longlong)
cpdef object distinct_trees(Forest forest)
