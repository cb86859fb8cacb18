"""Which of the many trees that display the kept clades is the answer."""
