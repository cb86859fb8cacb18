"""Branch lengths for the supertree: ages, or distances."""
