"""The setting `nested_taxa`: ancestral compatibility of semi-labelled trees. See docs/taxa.md.

BuildNT runs in the same engine: a name counts as the first leaf of its node, and a named node is
expanded only when every node of that name is alone in its component. Each component of the input is
built alone, and its top is a clade only if it has a name.

Everything else is done on ordinary trees, into which the named trees are translated without loss. A
taxon X gets two leaves, X and a guard G. A tip X becomes `(G,X)`, and `(A,B)X` becomes
`(G,(X,A,B))`. In a tree that displays these, the common ancestor of G and X has X's members
strictly below it and all that lies beside X outside it, so it can take the name. The converse is
the same change made to the supertree. The independent checks, the search for a witness and the
greedy choice all work on those trees.

`vote` copies the members of a taxon into each tree that has it as a tip, so its cost grows with the
sum of those.
"""
