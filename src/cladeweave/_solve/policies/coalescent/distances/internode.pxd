# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

@cython.locals(weight=double, part=double, leaves=int, row=Py_ssize_t, low=Py_ssize_t, high=Py_ssize_t, inner_low=Py_ssize_t, inner_high=Py_ssize_t)
cpdef object mean_distances(Forest forest, object steps, object weights, object rooted, Py_ssize_t size)
@cython.locals(weight=double)
cdef object _means(object sums, Py_ssize_t size)
@cython.locals(largest=double, shortest=double)
cpdef void fill_gaps(object matrix, Py_ssize_t size)
