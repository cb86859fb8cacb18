cimport cython
from cladeweave._read.formats.label_table cimport LabelTable
from cladeweave._read.formats.scanner cimport Scanner
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

@cython.final
cdef class NodeTexts:
    cdef readonly LabelTable texts
    cdef readonly IntVector nodes
    cdef int add(self, int node, bytes text) except -1

cdef int extend(IntVector vector, object values, int shift) except -1

cdef int MAX_NODES, MAX_DEPTH, MAX_NAME_BYTES
cdef double NO_LENGTH

@cython.final
cdef class NewickParser:
    cdef readonly bint keep_lengths, keep_support, keep_inner_labels, keep_offsets
    cdef readonly LabelTable labels
    cdef readonly NodeTexts inner_labels, comments
    cdef readonly IntVector offset, has_lengths, has_labels, arbitrary_root
    cdef object _lengths
    cdef double[::1] length
    cdef IntVector start, parent
    cdef Py_ssize_t length_count, leaf_lengths, decimal_commas, first_decimal_comma
    cdef Py_ssize_t clade_count, label_count, first_label, root, root_edges, root_leaves
    cdef double first_root_length, second_root_length
    cpdef void read_tree(self, Scanner scanner)
    cpdef void read_lines(self, Scanner scanner, IntVector offsets, Py_ssize_t end)
    cdef int _add_node(self, int parent, Py_ssize_t offset) except -1
    cdef int _make_room_for_lengths(self) except -1
    cdef int _read_leaf(self, Scanner scanner, int byte, int parent) except -1
    cdef int _read_clade_details(self, Scanner scanner, int node) except -1
    @cython.locals(is_kept=bint)
    cdef int _read_inner_label(self, Scanner scanner, int node) except -1
    cdef int _read_length(self, Scanner scanner, int node) except -1
    cdef bint _is_from_astral(self, Scanner scanner) except -1

cdef int _peek(Scanner scanner) except -2
cdef bint _is_annotation(Scanner scanner, Py_ssize_t label) except -1
cdef bint _splits_at_decimal_comma(Scanner scanner, Py_ssize_t low) except -1
