"""Run the BuildST engine on one batch."""

from cladeweave._front.workflow import steps
from cladeweave._front.workflow.jobs import logged

job = globals()["snakemake"]  # set by Snakemake
with logged(job.log[0], job.threads):
    steps.solve(job.input.batch, job.output.solution, job.input.earlier_steps)
