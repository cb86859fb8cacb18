"""Gene flow: the events that explain why minority quartets are unbalanced.

An event makes a cycle in the tree, from which groups of species hang.

1. Edges that the genes reject are mended first, so a wrong `reference` or `backbone` is not taken
   for gene flow.
2. The four groups around the most unbalanced edge start a cycle. A group is parted while its halves
   lean to different neighbours, by 3.3 standard errors.
3. Each group is tried as the recipient, by the pseudolikelihood of the groups' quartets
   (Solís-Lemus & Ané 2016). All that come within two standard errors of the best are readings.
4. The donor is narrowed to its likeliest part, and the search goes on from the next edge.

`p` is the smaller of two corrected tests. One is of the first edge, and gets 95% of the level. The
other is of the cycle's best node, among all pairs of a recipient and a node.
"""
