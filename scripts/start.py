"""Begin a batch that is solved in parts."""

from cladeweave._front.workflow import steps
from cladeweave._front.workflow.jobs import logged

job = globals()["snakemake"]  # set by Snakemake
with logged(job.log[0], job.threads):
    steps.begin(job.input.batch, job.output.begun)
