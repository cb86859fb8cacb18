# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector, UnionFind
from cladeweave._trees.comparison cimport Children, Comparison, Observer, SharedTree

cdef int HELD

cdef class Restrictions(Observer):
    cdef int[::1] parent
    cdef Children children
    cdef readonly bint is_binary
    cdef UnionFind linked_siblings
    cdef IntVector tree, node, size, depth, start, below, _slot
    cdef int tree_count
    cdef void see(self, int tree, Comparison comparison, bint disputed)
    cdef int _store(self, SharedTree shared) except -1
    cdef int node_of(self, int item) noexcept
    cpdef bint is_build_tree(self)

cdef int BEYOND, SUBTREE_COUNT, ENTRY_COUNT, HEAD_SIZE, TREE, ITEM, DEPTH, ENTRY_SIZE

@cython.final
cdef class Sides:
    cdef Restrictions kept
    cdef Groups forks
    cdef UnionFind parts
    cdef IntVector stack, next_entry, entry_subtree, floor
    cdef int polytomy, main_tree, side, part_count, stamp
    cdef long long work
    cdef int[::1] parent, end, size, fork_at, met, fork_opened, node_opened
    cdef int[::1] part, links, next_subtree, first_entry, has_whole_parent
    cdef int subtree_count(self, int side) noexcept
    cdef int subtree(self, int side, int index) noexcept
    cdef int entry_count(self, int side) noexcept
    cdef int entry_tree(self, int side, int index) noexcept
    cdef inline int _entry_item(self, int side, int index) noexcept
    cdef inline int _entry_depth(self, int side, int index) noexcept
    cdef inline Py_ssize_t _entry(self, int side, int index) noexcept
    cdef void _end_subtrees(self, int side) noexcept
    cdef int fullest_fork(self, int node) noexcept
    cdef bint is_covered(self, int side) noexcept
    cdef int open(self, int polytomy) except -1
    cdef int divide(self, int side, int other) except -1
    cdef bint is_held_by(self, int side, int tree) except -1
    cdef bint spans_polytomy(self, int tree) noexcept
    cdef int _divide(self, int side) except -1
    cdef int _link_by_tree(self, int first) noexcept
    cdef int _subtree_of(self, int node) noexcept
    cdef void _sort_into_parts(self) noexcept
    cdef int add_part(self, int part) except -1
    cdef int _push_entries(self, int part) except -1
    cdef int _push_children(self, int node) except -1
    cdef int _push_new_trees(self, int node) except -1
    cdef int _push_fork(self, int fork, int depth) except -1
    cdef int _begin_side(self) except -1
    cdef void _end_side(self, int side) noexcept
