"""Network generators. Each is a `checked` function, so its signature is its schema in a study.

One whose first parameter is `network` rewires the network that a study names under `from`.
"""

# kind in a study: the module that holds the function of that name
KINDS = {
    "big_v": "epimotif.generators.big_v",
    "clustered_configuration": "epimotif.generators.hyperstub",
    "configuration": "epimotif.generators.hyperstub",
    "degree_sequence": "epimotif.generators.degree_sequence",
    "group_based": "epimotif.generators.group_based",
    "hyperstub": "epimotif.generators.hyperstub",
    "iterative": "epimotif.generators.iterative",
    "locales": "epimotif.generators.locales",
    "matched_hyperstub": "epimotif.generators.hyperstub",
    "motif_decomposition": "epimotif.generators.motif_decomposition",
    "poisson": "epimotif.generators.poisson",
    "with_motifs": "epimotif.generators.motifs",
    "lookalike": "epimotif.generators.motifs",
    "reclustered": "epimotif.generators.big_v",
    "regular": "epimotif.generators.regular",
    "shuffled_times": "epimotif.generators.shuffled",
    "shuffled_weights": "epimotif.generators.shuffled",
    "spatial": "epimotif.generators.spatial",
    "static": "epimotif.generators.plainer",
    "unclustered": "epimotif.generators.unclustered",
    "unweighted": "epimotif.generators.plainer",
}
READINGS = ("file", "static", "unweighted")  # these keep a network as it is, or know less of it
# Those whose networks carry the design that exact theory needs
DESIGNED = (
    "regular",
    "poisson",
    "configuration",
    "degree_sequence",
    "hyperstub",
    "matched_hyperstub",
    "clustered_configuration",
    "locales",
)
