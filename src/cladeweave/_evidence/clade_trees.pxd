# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector, UnionFind
from cladeweave._trees.comparison cimport Comparison, Observer, SharedTree
from cladeweave._trees.forest cimport Forest

cdef int CONTRADICTED, HELD, NO_PARENT, NO_SPECIES
cdef double VOTE_PARTS

@cython.final
cdef class CladeTrees:
    cdef readonly int limit
    cdef readonly object counts, votes, start, trees
    @cython.locals(total=cython.longlong)
    cpdef long long _total(self, int limit)
    cdef int _list(self, Forest reference, object records, int verdict) except -1
    cpdef list trees_of(self, int node)

cpdef object count_trees(Forest reference, object records, int verdict, object shares=*)
@cython.locals(parts=cython.longlong, are_whole=bint)
cpdef object as_counts(object votes)
cpdef object count_clades(Forest forest)
cdef object _summed_upwards(Forest tree, object values)

cdef class Decisions(Observer):
    cdef Forest reference
    cdef int[::1] parent
    cdef double[::1] share, _decisive, _change
    cdef void see(self, int tree, Comparison comparison, bint disputed)

cpdef object number_clades(Forest forest)
cpdef object last_species(Forest forest)

cdef int COMMON
cdef long long FAR_LARGER

@cython.final
cdef class TreePairs:
    cdef int[::1] start, species, tree_of, last_leaf, shared
    cdef Groups leaves
    cdef Comparison comparison
    cdef SharedTree own
    cdef IntVector met
    cdef int tree
    cdef long long work_left
    cdef int leaf(self, int tree, int species) noexcept
    @cython.locals(bits=cython.longlong, bit=cython.longlong, at=int, step=int)
    cdef long long holding(self, int species, int[::1] trees, int first, int stop) noexcept
    cdef inline int _first_from(self, int tree, int low, int high) noexcept
    cdef inline bint _is_in(self, int tree, int at, int high) noexcept
    cdef void hold(self, int tree) noexcept
    cdef list partners(self)
    cdef inline int _uses(self, int species) noexcept
    cdef bint judge(self, int other) noexcept
    cdef int _match_by_scan(self, int other) noexcept
    cdef int _match_by_search(self, int other) noexcept

cdef int SHOWN, FIRST_HOLDERS, CACHE_SIZE

@cython.final
cdef class Opponents:
    cdef readonly object trees, first, listed, more
    cdef int[::1] found, found_count, cut, rejection, record, holder, holder_start, holder_count
    cdef int[::1] start, parent, end, open_at, compared_with, record_start
    cdef long long[::1] cached
    cdef TreePairs pairs
    cdef IntVector waiting
    cdef Py_ssize_t open_count
    cdef int _find_all(self) except -1
    cdef bint _by_three_species(self, Py_ssize_t row) noexcept
    @cython.locals(key=cython.longlong)
    cdef long long _holders_with(self, int clade, int species) noexcept
    cdef void _add(self, Py_ssize_t row, int tree) noexcept
    @cython.locals(is_complete=bint)
    cdef int _by_comparison(self, int tree) except -1
    cdef void _compare(self, int tree, int other) noexcept
    cdef void _note_verdicts(self, int tree, int other, SharedTree own) noexcept
    cdef bint _is_for(self, int tree, int clade) noexcept
