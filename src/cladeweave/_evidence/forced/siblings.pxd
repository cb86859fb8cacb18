cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._evidence.forced.sides cimport Sides

cdef int FEW, AS_CLADE

@cython.final
cdef class Siblings:
    cdef Sides sides
    cdef int[::1] covered
    cdef IntVector child, side
    cdef bint all_covered
    cdef list everyone, uncovered
    cdef void note_cover(self, int polytomy)
    cdef bint is_settled(self, int child)
    @cython.locals(child=int)
    cdef void open(self, int polytomy)
    cdef list against(self, int child)
    cdef list _distinct_children(self, bint only_uncovered)
    @cython.locals(tree=int, last=int)
    cdef tuple _trees_of(self, int side)
    cdef bint _never_divides(self, int side, tuple trees)
