# Reads the user's files. Writes the prepared collection, the batches and their plan.


rule read:
    input:
        files=declared_input,
        now=rerun_unless(is_current, "read"),
    output:
        stamp=in_outdir(WORK_FOLDER, "read.stamp"),
        collection=in_outdir(WORK_FOLDER, "collection"),
    log:
        in_outdir("logs", "read.log"),
    benchmark:
        in_outdir("benchmarks", "read.tsv")
    priority: guarded("read")
    # With a storage plugin, no other node need be able to list the user's folders.
    localrule: HAS_STORAGE
    conda:
        "../../envs/cladeweave.yaml"
    threads: lambda wildcards: cores(input_files(wildcards))
    resources:
        mem_mb=scaled(400, 40, input_files),
        runtime=scaled(5, 0.05, input_files),
    params:
        request=lambda wildcards: request("read", wildcards),
        found=input_location,
        guard=guarded_again("read"),
        copies=lambda wildcards: os.path.dirname(in_storage("any")) if IS_REMOTE else "",
    script:
        "../../scripts/read.py"


checkpoint split:
    input:
        collection=rules.read.output.collection,
        now=rerun_unless(lambda wildcards: work_file("plan", wildcards).exists()),
    output:
        batches=directory(in_outdir(WORK_FOLDER, "batches")),
        plan=in_outdir(WORK_FOLDER, "plan"),
        has_samples=in_outdir(WORK_FOLDER, "has_samples"),
    log:
        in_outdir("logs", "split.log"),
    benchmark:
        in_outdir("benchmarks", "split.tsv")
    priority: guarded("split")
    conda:
        "../../envs/cladeweave.yaml"
    resources:
        mem_mb=scaled(400, 12),
        runtime=scaled(5, 0.01),
    params:
        outdir=outdir_for,
        # Parts repeat some work, so they need cores to spare. Snakemake reruns no job for a change
        # in a param that takes `threads`.
        in_parts=lambda wildcards, threads: most_cores() > 4,
    script:
        "../../scripts/split.py"
