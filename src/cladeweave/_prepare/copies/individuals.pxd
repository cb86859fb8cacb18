cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector, Sorter, UnionFind
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

cpdef bint has_duplicates(Forest forest) except -1
cpdef tuple mark_duplicates(Forest forest, object keep_nodes)
cpdef void average_copies(Forest forest, object keep_nodes, object lengths)
cdef object _sole_species(Forest forest)

cdef int HEIGHT_STEPS

@cython.final
cdef class _Joiner:
    cdef int[::1] start, parent, species, end, size, first_species, leaf_cluster
    cdef int[::1] top, above, own_species, copies, offset, extent
    cdef double[::1] length, support, depth, height, own_depth, own_support
    cdef Sorter by_height
    cdef UnionFind sets
    cdef IntVector out_start, met, met_at
    cdef int count
    cpdef void add(self, int tree)
    @cython.locals(level=cython.longlong)
    cdef int _sort_inner_nodes(self, int root, int end) except -1
    @cython.locals(differ=bint)
    cdef int _note_clusters(self, int node) except -1
    cdef int _join_noted(self) except -1
    cpdef tuple finish(self, int species_count, bint has_lengths, bint has_support)
