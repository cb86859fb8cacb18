"""A classification that names clades and places species."""
