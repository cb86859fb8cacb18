from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cpdef set kept_apart(Forest forest, object kind_of_label, object spelling_of_label)
cpdef list isolated_trees(Forest forest)
