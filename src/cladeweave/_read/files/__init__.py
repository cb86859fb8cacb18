"""Finding files and turning their bytes into text and tables. Knows nothing of trees."""
