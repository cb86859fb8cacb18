cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups
from cladeweave._trees.forest cimport Forest

@cython.locals(most=int, sibling=int)
cpdef object longest_lived_first(Forest forest, object first_leaves, object tails, object heads)
