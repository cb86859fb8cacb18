"""What a run gives: the result files, the figure and the report."""
