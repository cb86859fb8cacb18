# no bounds checks
cimport cython
from cladeweave._quartets.binary_genes cimport BinaryGenes
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups

cdef long long LANE, EACH_LANE, ONE_LANE, LOW_BITS

@cython.final
cdef class MixedNodes:
    cdef BinaryGenes genes
    cdef Groups leaves_of
    cdef long long[::1] marks, in_block_before, before_block
    cdef int[::1] has_marks, part_of_lane, leaves_in, nodes, part
    cdef int root_part
    @cython.locals(total=cython.longlong, in_block=cython.longlong, word=Py_ssize_t, lane=int)
    cdef int mark(self, tuple parts) except -1
    @cython.locals(one=cython.longlong, byte=int, species=Py_ssize_t)
    cdef int _mark_lane(self, int lane, bytes members) except -1
    @cython.locals(earlier=cython.longlong, in_block=cython.longlong)
    cdef inline long long _marked(self, Py_ssize_t leaf) noexcept
    @cython.locals(counts=cython.longlong, rest=cython.longlong, has_root=bint, lane=int)
    cdef bint has_parts(self, Py_ssize_t tree, int needed) noexcept
    @cython.locals(size=cython.longlong, counts=cython.longlong, before=cython.longlong, after=cython.longlong, part=int, lane=int, leaf=Py_ssize_t, node=Py_ssize_t, root=Py_ssize_t, count=Py_ssize_t)
    cdef Py_ssize_t find(self, Py_ssize_t tree) noexcept

cdef long long _bits_by_lane(long long word) noexcept
