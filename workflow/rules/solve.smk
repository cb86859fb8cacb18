# Reads one batch of components. Writes its subtree and the proofs of its conflicts.
#
# A batch is named by a hash of its content and the version, so its age is irrelevant. The name of
# one that is solved in parts ends in their number, so that no node need look at the input for it.


rule start:
    input:
        batch=ancient(in_outdir(WORK_FOLDER, "batches", "{content}-{parts}")),
    output:
        begun=temp(solved("{content}-{parts}.start")),
    log:
        in_outdir("logs", "solve", "{content}-{parts}.start.log"),
    benchmark:
        in_outdir("benchmarks", "solve", "{content}-{parts}.start.tsv")
    wildcard_constraints:
        content="[0-9a-f]{32}",
        parts="[0-9]+",
    priority: guarded("solve")
    conda:
        "../../envs/cladeweave.yaml"
    threads: lambda wildcards, input: cores_for_batch(input.batch)
    resources:
        mem_mb=scaled(1200, 30),
        runtime=scaled(5, 0.1),
    script:
        "../../scripts/start.py"


rule solve_part:
    input:
        begun=rules.start.output.begun,
    output:
        part=temp(solved("{content}-{parts}.part{part}")),
    log:
        in_outdir("logs", "solve", "{content}-{parts}.part{part}.log"),
    benchmark:
        in_outdir("benchmarks", "solve", "{content}-{parts}.part{part}.tsv")
    wildcard_constraints:
        content="[0-9a-f]{32}",
        parts="[0-9]+",
        part="[0-9]+",
    priority: guarded("solve")
    conda:
        "../../envs/cladeweave.yaml"
    threads: lambda wildcards: max(1, min(16, granted_cores()) // int(wildcards.parts))
    resources:
        mem_mb=scaled(400, 15),
        runtime=scaled(5, 0.1),
    script:
        "../../scripts/solve_part.py"


rule solve:
    input:
        batch=ancient(in_outdir(WORK_FOLDER, "batches", "{batch}")),
        earlier_steps=earlier_steps,
    output:
        solution=solved("{batch}"),
    log:
        in_outdir("logs", "solve", "{batch}.log"),
    benchmark:
        in_outdir("benchmarks", "solve", "{batch}.tsv")
    wildcard_constraints:
        batch="[0-9a-f]{32}(?:-[0-9]+)?",
    priority: guarded("solve")
    conda:
        "../../envs/cladeweave.yaml"
    threads: lambda wildcards, input: cores_for_batch(input.batch)
    resources:
        mem_mb=scaled(400, 30),
        runtime=scaled(5, 0.1),
    script:
        "../../scripts/solve.py"
