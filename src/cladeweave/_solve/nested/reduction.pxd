cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES

@cython.final
cdef class Guards:
    cdef readonly object of_name, name_of
    @cython.locals(above=int)
    cpdef tuple add_to(self, Forest forest)

@cython.final
cdef class Memberships:
    cdef Forest forest
    cdef readonly object starts, nodes, members, taxa

cpdef object outermost_first(Forest built, object is_taxon, list names)
cpdef object place_names(Forest tree, object memberships, object taxa)
cpdef object exemplars(object memberships, object taxa, int tree_species, list names)
cpdef object unclaimed_children(Forest tree, object memberships, object places)
cpdef bint is_only_tree(Forest tree, Forest forest, object places) except -1
cpdef object names_in_common(Forest forest, Forest others)
cpdef Forest under_one_root(Forest subtrees)
cpdef object tips_standing_in(Forest forest, object exemplars)
cpdef object source_nodes(Forest forest, Forest given)
