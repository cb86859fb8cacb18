"""The policy `coalescent`: a species tree under the multispecies coalescent.

The search:

1. Start. Neighbour joining on the mean number of edges between two species, over the genes that
   hold both (Liu & Yu 2011). Species that never meet get the shortest way through others. Beyond
   5,000 species, a sample of them gives a backbone, whose regions are joined one by one.
2. Climb. Subtrees are pruned and regrafted up to ten nodes away while that raises the score. A path
   is followed while its loss is within two standard errors. A gain below a third of a standard
   error, less one gene, is not taken: there the distances were the better guide in simulations.
   With nine distinct trees or fewer, every gain is taken.
3. Root, and lift what is undecided.
4. Mend. An edge with a local posterior below 0.05 takes the resolution that most genes favour. If
   that does not settle, the edge is contracted, with a warning.

The score is the total weight of the genes' quartets that the tree displays. ASTRAL weighs all
quartets alike, so one lineage with many descendants counts many times, and so does a gene with few
species missing. Here the weight of a quartet ab|cd in a gene is the product of:

- the tree's weight
- 1 / (degree - 1): each node on the four paths from its leaves to where their pairs join
- 3/4: each edge between the two pairs
- 1 - product of (1 - trust): the same edges: the chance that at least one is right
- exp(-length / the gene's longest path): each edge on the four paths, with `clade_weights=length`

The last two are after weighted ASTRAL (Zhang & Mirarab 2022). An edge's trust is 1 under `none`.
With `clade_weights=support` it is its support, or the mean support if it has none. With `length` it
is 1 - exp(-4 length / the gene's mean length). A quartet that a polytomy leaves open has no weight.

`quartet_weights=equal` drops the second and third factors, which leaves ASTRAL's own score. It goes
on from the default's tree and takes every gain, so its score is never the lower one. It is the less
accurate on most simulations.

Consistency. Take four species, and the branch of the species tree that parts them. Lineages that do
not coalesce on it are exchangeable above it, and the default weights depend only on a gene's shape,
so those cases weigh the same for all three resolutions. The other cases all favour the true one.
With enough true gene trees, the species tree therefore has the best score, also if species are
missing independently of the genes' histories. Without missing species the start is consistent too.
The climb is a heuristic, and need not find the best tree.
"""
