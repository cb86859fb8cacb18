from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef int NO_SPECIES

cpdef object highest_support(Forest forest, object support)
cpdef object unmark_weak(Forest forest, object support, double threshold, object keep_nodes)
cpdef divide(object support, int low, int high, double scale)
cpdef object unmark_short(Forest forest, object lengths, double limit, object keep_nodes)
cpdef object count_measured(Forest forest, object lengths)
cpdef object values_of_nodes(Forest forest, object text_of_node, object value_of_text)
