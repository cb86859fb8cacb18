# no bounds checks
cimport cython
from cladeweave._trees cimport arrays

@cython.locals(least=double, bound=double, both=double, joined=double, kept=Py_ssize_t, gone=Py_ssize_t)
cpdef object join_neighbours(object matrix, Py_ssize_t size)
