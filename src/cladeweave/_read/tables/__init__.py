"""One way to understand a table: its header, its missing values and the roles of its columns."""
