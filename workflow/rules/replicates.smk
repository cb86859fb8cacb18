# Reads the collection. Writes one batch of bootstrap trees, or of resolutions from samples.
#
# A batch is named by a hash of the settings that bear on it, and by its numbers. So it outlasts a
# change in the figure.


rule replicate:
    input:
        collection=rules.read.output.collection,
    output:
        batch=batch_file(WORK_FOLDER, "replicates"),
    log:
        batch_file("logs", "replicate", ending=".log"),
    benchmark:
        batch_file("benchmarks", "replicate", ending=".tsv")
    wildcard_constraints:
        cw_settings="[0-9a-f]{32}",
        cw_kind="|".join(BEARS_ON),
        cw_first="[0-9]+",
        cw_end="[0-9]+",
    priority: guarded("replicate")
    conda:
        "../../envs/cladeweave.yaml"
    threads: cores_for_replicates
    resources:
        mem_mb=scaled(1200, 30),
        runtime=scaled(30, 2),
    params:
        settings=lambda wildcards: settings_of(wildcards.cw_kind, wildcards),
        outdir=outdir_for,
    script:
        "../../scripts/replicate.py"
