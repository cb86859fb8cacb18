"""Write the report and the figure."""

from cladeweave._front.workflow import steps
from cladeweave._front.workflow.jobs import logged

job = globals()["snakemake"]  # set by Snakemake
with logged(job.log[0], job.threads):
    steps.report(job.input.content, job.output)
