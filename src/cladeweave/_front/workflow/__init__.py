"""What the Snakemake rules call, and the launcher behind `cladeweave run`."""
