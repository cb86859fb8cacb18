cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Sorter
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class _Grafting:
    cdef Forest tree, taxa
    cdef int[::1] parent, end, tree_end, leaf, members, core, classified, innermost_clade
    cdef Ancestors ancestors
    cdef Sorter sorter
    @cython.locals(hook=int)
    cpdef object run(self, bint root_places)
    cdef int _insert_stem_nodes(self, int[::1] parent, int first_copy) except -1
    cdef int _find_cores(self) except -1
    @cython.locals(node=int, best=int, left=int, right=int, low=int, high=int, best_match=double)
    cdef int _core_of_scattered(self, int taxon) except -1
    @cython.locals(count=int)
    cdef int _list_members(self, int taxon, int low, int high) except -1
