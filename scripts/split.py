"""Split the collection into batches of species-disjoint components."""

from cladeweave._front.workflow import steps
from cladeweave._front.workflow.jobs import logged

job = globals()["snakemake"]  # set by Snakemake
with logged(job.log[0], job.threads):
    steps.split(
        job.input.collection,
        job.output.batches,
        job.output.plan,
        job.output.has_samples,
        job.params.outdir,
        job.params.in_parts,
    )
