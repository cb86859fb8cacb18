from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Sorter
from cladeweave._trees.forest cimport Forest

cpdef bint is_tree_on_all_species(Forest tree) except -1
cpdef bint displays(Forest supertree, Forest forest) except -1
