cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES

cpdef object named_inner_nodes(Forest forest)
cpdef Forest without_inner_names(Forest forest)
@cython.locals(is_new=bint)
cpdef tuple attach_names(Forest forest, object nodes, object names, int name_count)
@cython.locals(forks=bint)
cpdef tuple prune(Forest forest, object keep_names, object keep_clades)
cpdef int repeated_name(Forest forest) except -2
cpdef object same_clades(Forest written, Forest shaped, object read_as)
