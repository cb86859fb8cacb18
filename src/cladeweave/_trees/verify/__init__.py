"""Independent checks of results. Nothing here may import the solver."""
