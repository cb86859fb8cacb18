cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.forest cimport Forest

@cython.locals(lead=double, total=double, held=double)
cpdef object trees_on_leading_species(object votes, object codes)
@cython.locals(forest=Forest, slots=Py_ssize_t, nodes=Py_ssize_t, slot=Py_ssize_t)
cpdef tuple count_equal_clades(object votes, object codes, object trees)
cpdef object above(object clades, object totals, double threshold)
