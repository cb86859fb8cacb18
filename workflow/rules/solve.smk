# Reads one batch of components. Writes its subtree and the proofs of its conflicts.
#
# A batch is named by a hash of its content and the version, so its age is irrelevant. The name of
# one that is solved in parts ends in their number, so that no node need look at the input for it.
# The wildcards begin with cw_, to keep clear of those in a parent workflow's `outdir`.


rule start:
    input:
        batch=batch_named("{cw_content}-{cw_parts}"),
        plan=ancient(rules.split.output.plan),
    output:
        begun=temp(solved("{cw_content}-{cw_parts}.start")),
    log:
        in_outdir("logs", "solve", "{cw_content}-{cw_parts}.start.log"),
    benchmark:
        in_outdir("benchmarks", "solve", "{cw_content}-{cw_parts}.start.tsv")
    wildcard_constraints:
        cw_content="[0-9a-f]{32}",
        cw_parts="[0-9]+",
    priority: guarded("solve")
    conda:
        "../../envs/cladeweave.yaml"
    threads: cores_for_batch
    resources:
        mem_mb=scaled(1200, 30),
        runtime=scaled(5, 0.1),
    script:
        "../../scripts/start.py"


rule solve_part:
    input:
        begun=rules.start.output.begun,
    output:
        part=temp(solved("{cw_content}-{cw_parts}.part{cw_part}")),
    log:
        in_outdir("logs", "solve", "{cw_content}-{cw_parts}.part{cw_part}.log"),
    benchmark:
        in_outdir("benchmarks", "solve", "{cw_content}-{cw_parts}.part{cw_part}.tsv")
    wildcard_constraints:
        cw_content="[0-9a-f]{32}",
        cw_parts="[0-9]+",
        cw_part="[0-9]+",
    priority: guarded("solve")
    conda:
        "../../envs/cladeweave.yaml"
    threads: lambda wildcards: max(1, most_cores() // int(wildcards.cw_parts))
    resources:
        mem_mb=scaled(400, 15),
        runtime=scaled(5, 0.1),
    script:
        "../../scripts/solve_part.py"


rule solve:
    input:
        batch=batch_named("{cw_batch}"),
        plan=ancient(rules.split.output.plan),
        earlier_steps=earlier_steps,
    output:
        solution=solved("{cw_batch}"),
    log:
        in_outdir("logs", "solve", "{cw_batch}.log"),
    benchmark:
        in_outdir("benchmarks", "solve", "{cw_batch}.tsv")
    wildcard_constraints:
        cw_batch="[0-9a-f]{32}(?:-[0-9]+)?",
    priority: guarded("solve")
    conda:
        "../../envs/cladeweave.yaml"
    threads: cores_for_batch
    resources:
        mem_mb=scaled(400, 30),
        runtime=scaled(5, 0.1),
    script:
        "../../scripts/solve.py"
