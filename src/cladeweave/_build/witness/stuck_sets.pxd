from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector, UnionFind
from cladeweave._trees.forest cimport Forest

cpdef object spanning_trees(Forest forest, object order)
cpdef object trees_with_clades(Forest forest)
