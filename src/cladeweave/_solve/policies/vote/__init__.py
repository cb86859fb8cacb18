"""The policy `vote`, and the evidence by which it orders input clades.

For the margin, a tree judges a clade on the species that it shares with the clade's own tree. If it

- contradicts the clade: against
- holds the clade, and has the species to tell it from its parent and its children: for
- holds only a part of the clade that no tree disputes, while some trees contradict the whole: none,
  since it agrees with the rivals too
"""
