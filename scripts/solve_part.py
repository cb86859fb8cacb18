"""Solve one part of a large batch."""

from cladeweave._front.workflow import steps
from cladeweave._front.workflow.jobs import logged

job = globals()["snakemake"]  # set by Snakemake
with logged(job.log[0], job.threads):
    part, parts = int(job.wildcards.cw_part) - 1, int(job.wildcards.cw_parts)
    steps.solve_part(job.input.begun, part, parts, job.output.part)
