cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

cdef int MIXED, UNSEEN

@cython.final
cdef class StuckParts:
    cdef readonly list forests
    cdef readonly object bundle, new_node
    cdef int[::1] _old_parent, _old_species, _end, _origin, _bundle, _new_node, _new_species
    cdef IntVector _start, _parent, _species
    cdef int _species_count
    cdef int _copy_all(self, Groups subtrees, Py_ssize_t least_nodes) except -1
    cdef int _copy(self, int top, int root) except -1
    cdef int _close_bundle(self) except -1

cdef Groups _largest_within_one_set(Forest forest, object stuck)
