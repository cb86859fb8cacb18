"""The formats of tree files, one module each."""
