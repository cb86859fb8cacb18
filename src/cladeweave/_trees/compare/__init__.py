"""Which clades two trees share or dispute, on the species that both have."""
