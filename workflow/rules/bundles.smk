# Starting a script takes longer than most jobs do, so a study's short jobs of one stage share a
# start. A rule cannot have a varying number of outputs, so each bundle is a rule that lists them.
# Snakemake prefers it, since it has no wildcards. Without this file, every result is the same.
def outputs_of(job):
    """A figure or table is in Snakemake's report."""
    first, *others = job.paths
    if job.script == "draw":
        paper = Path(first).parent.name
        first = report(first, category=paper, labels={"item": f"{paper}/{job.task.name}"})
    return [first, *others]


for bundle in this_run.bundles:
    BUNDLE = this_run.bundled(bundle)

    rule:
        name:
            bundle.name
        input:
            **{name: BUNDLE.needs(name) for name in INPUTS.values()},
            stale=BUNDLE.if_stale,
        output:
            [path for job in bundle.work.jobs for path in outputs_of(job)],
        log:
            f"{bundle.folder}/logs/{bundle.name}.log",
        benchmark:
            f"{bundle.folder}/benchmarks/{bundle.name}.tsv"
        localrule: bundle.is_local
        conda:
            "../envs/epimotif.yaml"
        threads: BUNDLE.threads
        resources:
            mem_mb=BUNDLE.mem_mb,
            runtime=BUNDLE.runtime,
        params:
            digest=BUNDLE.digest,
            why=BUNDLE.why,
            work=BUNDLE.work,
        script:
            "../scripts/{params.work.script}.py"
