"""Make one batch of bootstrap trees, or of resolutions."""

from cladeweave._front.workflow import steps
from cladeweave._front.workflow.jobs import logged

job = globals()["snakemake"]  # set by Snakemake
with logged(job.log[0], job.threads):
    steps.replicate(
        steps.Request(job.params.settings, "", job.params.outdir),
        job.input.collection,
        job.wildcards.cw_kind,
        range(int(job.wildcards.cw_first), int(job.wildcards.cw_end)),
        job.output.batch,
    )
