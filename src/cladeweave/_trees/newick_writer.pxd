from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

cpdef str newick_label(str name, bint exact)

cpdef str write_trees(Forest forest, list names, bint exact, object after_clade=*, object lengths=*)
cpdef str write_labelled(Forest forest, list labels, object after_clade, object lengths)
cdef str _length_text(double length)
