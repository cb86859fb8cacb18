"""Read and prepare the input trees."""

from cladeweave._front.workflow import steps
from cladeweave._front.workflow.jobs import logged

job = globals()["snakemake"]  # set by Snakemake
with logged(job.log[0], job.threads):
    root, moved = job.params.found
    root = job.params.copies if "://" in root else root
    steps.read(
        steps.Request(**job.params.request), root, moved, job.output.collection, job.output.stamp
    )
