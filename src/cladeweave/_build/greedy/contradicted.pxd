# no bounds checks
from cladeweave._trees.compare.comparison cimport Comparison, SharedTree
from cladeweave._trees.compare.overlaps cimport Overlaps
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest
from cladeweave._build.greedy.input_clades cimport InputClades

cpdef Py_ssize_t reject_contradicted(Forest forest, object kept_marks, InputClades clades, object waiting, long long work_limit) except -1
cdef int _meet_kept(Overlaps overlaps, int tree, int tree_count, int[::1] opponents) except -1
