from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cpdef tuple suppress_unary(Forest forest, object lengths, object support)
cpdef double weaker(double first, double second) noexcept
cpdef tuple restrict_with_values(Forest forest, object keep_nodes, object lengths, object support)
cpdef object whole_root_edges(Forest forest, object lengths, object is_moved, bint inner_only=*)
cdef double _stronger(double first, double second) noexcept
