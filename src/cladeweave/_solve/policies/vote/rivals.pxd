from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

cdef int _sibling(int[::1] parent, int[::1] end, int node) except -1
cdef object _winning_children(Forest tree, object held, object with_sibling, set beaten)
cdef Forest _interchange(Forest tree, object winners, set beaten)
cdef object _preorder_places(object parents)
