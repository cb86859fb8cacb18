"""The setting `nested_taxa`: ancestral compatibility of semi-labelled trees. See docs/taxa.md."""
