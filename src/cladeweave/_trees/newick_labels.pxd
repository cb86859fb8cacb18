cpdef str newick_label(str name, bint exact)
