"""One supertree from the subtrees of the components and the taxonomy."""
