from cladeweave._trees cimport arrays

cpdef object standings(object decisive_trees, object trees_against)
