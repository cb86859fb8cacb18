# Reads the collection, the solved batches and the replicates. Writes all that the user looks at.


rule merge:
    input:
        collection=rules.read.output.collection,
        plan=rules.split.output.plan,
        solutions=solved_batches,
        bootstrap=replicated("bootstrap"),
        resolutions=replicated("resolutions"),
        now=rerun_unless(is_current, "merge"),
    output:
        stamp=in_outdir(WORK_FOLDER, "merge.stamp"),
        content=in_outdir(WORK_FOLDER, "content"),
        answer=in_outdir(WORK_FOLDER, "answer"),
        results=results_of("merge"),
    log:
        in_outdir("logs", "merge.log"),
    benchmark:
        in_outdir("benchmarks", "merge.tsv")
    priority: guarded("merge")
    conda:
        "../../envs/cladeweave.yaml"
    threads: cores_for_merging
    resources:
        mem_mb=scaled(400, 20),
        runtime=scaled(5, 0.05),
    params:
        request=lambda wildcards: request("merge", wildcards),
        guard=guarded_again("merge"),
    script:
        "../../scripts/merge.py"


rule report:
    input:
        content=rules.merge.output.content,
        now=rerun_unless(is_current, "merge"),
    output:
        results=results_of("report"),
    log:
        in_outdir("logs", "report.log"),
    benchmark:
        in_outdir("benchmarks", "report.tsv")
    priority: guarded("report")
    conda:
        "../../envs/cladeweave.yaml"
    resources:
        mem_mb=scaled(400, 20),
        runtime=scaled(5, 0.05),
    params:
        guard=guarded_again("report"),
    script:
        "../../scripts/report.py"
