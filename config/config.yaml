# The defaults. Paths start from the folder where Snakemake runs.

# a file, folder, glob or list of them, in order of rank; none runs the bundled example
trees: null

# where results go
outdir: results

# the folder from which relative input paths start, if not the working directory
input_root: null

# what to do with incompatible trees, where auto is coalescent for genes and else vote: auto, vote, ranked, fail, coalescent
on_conflict: auto

# A+B,C roots on the group A+B, and in a tree with neither, on C
outgroup: null

# for a tree that has no root, where auto infers one: auto, error, skip, midpoint, as_written, infer
unrooted: auto

# contract edges whose support is below this percentage
min_support: 0

# regular expression whose first group is the species name
label_pattern: null

# table of names and their accepted names
synonyms: null

# compare names byte for byte
exact_names: false

# for a species in two separate places of one tree: error, prune, paralogs, individuals
duplicates: error

# a tree that names higher taxa, a table of lineages, or NCBI's dump; ranks last
taxonomy: null

# table of files or tree ids and their weights, which are otherwise 1
weights: null

# the code page of files that are not Unicode, which is otherwise guessed, with a warning
encoding: null

# what a clade's vote counts by: auto, none, support, length
clade_weights: auto

# treat every tree as unrooted, however it is written or marked
ignore_roots: false

# which of several support values counts: a position from 1, or a name such as bootstrap
support_field: null

# the value of full support, which is otherwise 1 or 100, by the file's values
support_max: null

# contract inner edges of at most this length, or never; for genes, it is found
min_length: null

# trees to drop from the start of each file that has several: a count, or a share as 25%
burnin: 0

# inner labels name taxa, and a tip may stand for one
nested_taxa: false

# keep all the species of the taxonomy, or only those used in the trees: all, used
taxonomy_species: all

# a matrix of 0, 1 and missing; with it, trees may be left out
characters: null

# the kind of lengths to give the supertree: none, ages, distances, substitutions, coalescent
branch_lengths: none

# a tree to hold the input against, in place of the supertree
reference: null

# where the parts go that the input leaves free: auto, highest, together, lowest
placement: auto

# the species that the result is to have, as a list or a table
species_list: null

# how many random binary trees to write, each from one tree of every sample
resolutions: 0

# the seed of the resolutions and the bootstrap
seed: 1

# how quartets count under coalescent, where equal is ASTRAL's score: balanced, equal
quartet_weights: balanced

# contract the result's edges whose support is below this percentage
collapse_below: 0

# species and tree ids to leave out: a file that lists them, or names with commas between
exclude: null

# leave out trees with fewer species: a count, or a share of all species as 50%
min_species: 0

# what to do with species on far too long branches, and with odd genes: report, drop
outliers: report

# the columns of synonyms, by title or position: the name in the trees, the accepted name
synonym_columns: null

# the columns of a table of ranks, by title or position, from the highest down to the tips
taxonomy_columns: null

# how to draw the tree, as in fan or cladogram,numbers=quartets,pies=none,colours=taxa
figure: null

# table of species and their groups, by which the figure is coloured
groups: null

# a tree that the result must display, and whose ages it keeps under ages
backbone: null

# what has one vote, where auto joins the trees of a sample: auto, trees, files
sources: auto

# how many times to resample the sources and solve again
bootstrap: 0
