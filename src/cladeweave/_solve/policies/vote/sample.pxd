cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

@cython.locals(heavy=double, light=double, drawn=double, rarest=int)
cpdef tuple draw_trees(Forest forest, object weights, int per_species)
