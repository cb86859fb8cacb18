cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

@cython.locals(count=double, mean=double, squares=double, step=double)
cpdef object root_to_tip_variances(Forest forest, object lengths)
@cython.locals(count=double, total=double)
cpdef object mean_support(Forest forest, object support)
