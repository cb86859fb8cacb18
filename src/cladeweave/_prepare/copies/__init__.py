"""Species that occur more than once in a tree."""
