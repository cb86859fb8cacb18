cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

@cython.locals(at_top=bint)
cpdef Forest join_roots(Forest subtrees)
cpdef Forest part_root(Forest tree, object component_of, int count)
