"""Merge the subtrees, check the supertree and write the tables."""

from cladeweave._front.workflow import steps
from cladeweave._front.workflow.jobs import logged

job = globals()["snakemake"]  # set by Snakemake
with logged(job.log[0], job.threads):
    steps.merge(
        steps.Request(**job.params.request),
        job.input.collection,
        job.input.plan,
        job.input.solutions,
        job.input.bootstrap,
        job.input.resolutions,
        job.output,
    )
