cimport cython
from cladeweave._build.greedy.growing_tree cimport Lists
from cladeweave._trees cimport arrays, codes
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport IntVector, Sorter
from cladeweave._trees.comparison cimport Children
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

@cython.final
cdef class _Grafting:
    cdef Forest tree, taxa
    cdef int[::1] parent, end, tree_end, leaf, members, core, classified, innermost_clade
    cdef Ancestors ancestors
    cdef Sorter sorter
    cpdef object run(self, bint root_places)
    cdef int _insert_stem_nodes(self, int[::1] parent, int first_copy) except -1
    cdef int _find_cores(self) except -1
    @cython.locals(node=int, best=int)
    cdef int _core_of_scattered(self, int taxon) except -1
    cdef int _list_members(self, int taxon, int low, int high) except -1

cdef long long GRID

@cython.final
cdef class GivenAges:
    cdef Ancestors ancestors
    cdef double[::1] heights
    cdef dict lineages
    cdef int _find(self, Forest tree, object origins, Forest dated) except -1
    cdef tuple join(self, tuple first, tuple second)

@cython.final
cdef class Resolver:
    cdef GivenAges given
    cdef dict lineage_of
    cdef Forest tree
    cdef int[::1] parent, end, is_dated, is_closed, has_own, levels, reach, branches, home
    cdef double[::1] given_height, floor, height, low, summed
    cdef IntVector lineages, stack, loose
    cdef Sorter sorter
    cdef Lists children
    cdef int made, many_branches
    cdef long long state
    cdef int _survey(self, object added) except -1
    cpdef tuple draw(self, long long seed, long long number)
    cdef inline bint _is_graft(self, int node) noexcept
    cdef int _resolve(self, int node) except -1
    cdef double _highest_child(self, int node, double least) noexcept
    cdef int _join_at_random(self, int node) except -1
    @cython.locals(floor=double, low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t, height=double)
    cdef int _insert_grafts(self, int node) except -1
    @cython.locals(below=int, height=double, is_open=bint)
    cdef int _insert_by_chance(self, int node, double floor) except -1
    cdef int _insert(self, int graft, int below, double height) except -1
    cdef inline bint _is_open(self, int node) noexcept
    cdef int _add_lineage(self, int node, double low, double high) except -1
    cdef int _new_node(self, double height, int home) noexcept
    @cython.locals(place=Py_ssize_t)
    cdef int _take_any(self, IntVector nodes) noexcept
    cdef double _highest_of(self, int draws)
    cdef double _uniform(self) noexcept

@cython.locals(shortest=double)
cpdef double shortest_length(Forest forest, object lengths)
@cython.locals(shortest=double)
cpdef double shortest_dated_edge(Forest tree, object heights, object is_dated, double above)
cpdef object lengths_from(double least, Forest tree, object heights, object is_dated)
