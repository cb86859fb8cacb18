cimport cython
from cladeweave._trees.compare.comparison cimport Comparison
from cladeweave._trees.compare.concordance cimport Observer
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport UnionFind
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class CladeTrees:
    cdef readonly int limit
    cdef readonly object counts, start, trees
    @cython.locals(total=cython.longlong)
    cpdef long long _total(self, int limit)
    cdef int _list(self, Forest reference, object records, int verdict) except -1
    cpdef list trees_of(self, int node)

cpdef object count_trees(Forest reference, object records, int verdict)
cpdef object count_clades(Forest forest)
cpdef object tally_verdicts(Forest forest, object verdicts, int wanted)
cdef object _summed_upwards(Forest tree, object values)

cdef class Decisions(Observer):
    cdef Forest reference
    cdef readonly object decisive
    cdef object _changes
    cdef int[::1] parent, _decisive, _change
    cdef void see(self, int tree, Comparison comparison, bint disputed)

cdef class Frequencies(Observer):
    cdef int[::1] parent
    cdef double[::1] weight, holding, able
    cdef void see(self, int tree, Comparison comparison, bint disputed)
    @cython.locals(rounding=double)
    cpdef object percentages(self)

cpdef object number_clades(Forest forest)
cpdef object last_species(Forest forest)
