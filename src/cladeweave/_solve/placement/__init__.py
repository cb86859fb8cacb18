"""Which of the many trees that display the kept clades is the answer.

Nodes of equal priority go together, which leaves a polytomy.

- With ages or lengths, the highest node goes first. This is close to RankedTree (Bryant, Semple &
  Steel 2004). The paths that trees share first give each tree a rate, and their shared tips an
  offset. So fossils, other time scales and fast genes are put on one scale.
- From shapes alone, a node goes early if species of other trees lie below two of its children,
  since the input ties its level down. Among those, a backbone's nodes go first: nearly all their
  species are shared. The other nodes follow by the number of shared species below them. A given
  `backbone` goes before all. Nodes whose heights cannot be compared keep the places that this order
  gives them.
"""
