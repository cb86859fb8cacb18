"""Keeping each clade, in a given order, that is compatible with those kept before it.

An *outsider* of a clade is a species of its tree that it lacks. The clade is *active* in a set that
holds it and an outsider, and BUILD may not part its species there.

Stuck sets are independent. Any conflict among some of the clades lies within one of the sets on
which BUILD gets stuck for all of them. So a clade that is active in none is kept at once, and each
stuck set is solved alone (`incremental.py`).

Subclades go first. Where a clade is active, it ties together all that its subclades do. No conflict
needs both, so the two may change places when they are neighbours in the order. That turns preorder
into postorder, in which a step of a ladder adds a few species and does not move all that lie below
it (`incremental.py`).

A trial solves only what the clade disturbs, after Redelings & Holder (2024, PeerJ 12:e16624). The
solver holds BUILD's tree for the clades kept so far. Each kept clade has an *image* there: a node
that holds it and no outsider. A clade that the tree displays is kept at once. Any other joins some
subtrees into a *region*, on which BUILD runs again. The largest of them, the *main subtree*, is
rearranged in place, and the others are *grafts* onto it. Changes are planned first, so a rejection
needs no undoing.

The costs that are avoided, which benchmarks/shortcuts.py measures:

- Climbing a deep tree (`growing_tree.py`). It is cut into heavy paths.
- Levels at which the grafts only follow the main subtree down (`regions.py`). A graft can make only
  the siblings of its own clades active. The trial jumps to the highest image of such a sibling.
- A node's degree (`trial.py`). Only the children that an active clade meets are looked at.
- Solving a graft again (`regions.py`). The clades that held it together are remembered.
- Long runs of nested rejections (`regions.py`). A stuck region also rejects every larger clade with
  an outsider in it.
- Listing all the species of each rejected clade of a ladder (`growing_tree.py`). The few that
  refuted its subclade are tried first.
- Getting stuck in the same place again (`incremental.py`). A waiting clade with a species in each
  part of a stuck region, and an outsider there, is rejected too.
- Long runs of trials that are dear, or that only accept (`one_by_one.py`). The engine tries a block
  of clades at once, and halves it on failure.
"""
