# Reads one batch of components. Writes its subtree and the proofs of its conflicts.


rule solve:
    input:
        # A batch is named by a hash of its content and the version, so its age is irrelevant.
        batch=ancient(in_outdir(WORK_FOLDER, "batches", "{batch}")),
    output:
        solution=in_outdir(WORK_FOLDER, "solved", SETTINGS["on_conflict"], "{batch}"),
    log:
        in_outdir("logs", "solve", "{batch}.log"),
    benchmark:
        in_outdir("benchmarks", "solve", "{batch}.tsv")
    wildcard_constraints:
        batch="[0-9a-f]{32}",
    priority: guarded("solve")
    conda:
        "../../envs/cladeweave.yaml"
    threads:
        lambda wildcards, input: cores(
            [place_of(input.batch)], among=Path(OUTDIR, WORK_FOLDER).glob("batches/*")
        )
    resources:
        mem_mb=scaled(400, 30),
        runtime=scaled(5, 0.1),
    params:
        policy=SETTINGS["on_conflict"],
    script:
        "../../scripts/solve.py"
