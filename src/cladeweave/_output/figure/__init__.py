"""The tree with its evidence, as a figure."""
