cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.forest cimport Forest

@cython.locals(count=int, root=int, clade=int, node=int, outside=int, column=Py_ssize_t, row=Py_ssize_t, width=Py_ssize_t, height=Py_ssize_t)
cpdef tuple column_trees(const unsigned char[::1] cells, object species_of_row, int species_count)
