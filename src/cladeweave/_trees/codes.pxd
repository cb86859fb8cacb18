from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

cdef long long MASK, MULTIPLIER

cpdef object clade_codes(Forest forest, object of_species=*)
cpdef object position_codes(Forest forest, object codes)
cpdef long long add(long long first, long long second) noexcept
cpdef long long mix(long long value) noexcept
