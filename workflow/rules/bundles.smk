# Starting Python takes longer than most jobs do, so a study's short jobs of one stage run in one
# process. A rule cannot have a varying number of outputs, so each bundle is a rule that lists them.
# Snakemake prefers it, since it has no wildcards. Without this file, every result is the same.
for bundle in this_run.bundles:
    BUNDLE = this_run.bundled(bundle)

    rule:
        name:
            bundle.name
        input:
            **{name: BUNDLE.needs(name) for name in plan.names_of_results},
            stale=BUNDLE.if_stale,
        output:
            [file.path for file in bundle.work.outputs],
        log:
            f"{bundle.folder}/logs/{bundle.name}.log",
        benchmark:
            f"{bundle.folder}/benchmarks/{bundle.name}.tsv"
        conda:
            "../envs/epimotif.yaml"
        threads: BUNDLE.threads
        params:
            digest=BUNDLE.digest,
            why=BUNDLE.why,
            work=BUNDLE.work,
        script:
            "../scripts/{params.work.script}.py"
