"""The figure of superspreading.yaml."""

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

import epimotif as em

DISEASES = {"alike": ("cases alike", "o"), "superspreading": ("superspreading", "s")}


def answers(results: em.Results) -> Figure:
    figure, (left, right) = plt.subplots(1, 2, figsize=(7, 3), layout="constrained")

    clustering = results.table("structure").set_index("network")["clustering"]
    outcomes = results.table("outcomes").query("source == 'simulation'")
    for name, (label, marker) in DISEASES.items():
        sizes = outcomes[outcomes["epidemic"] == name].set_index("network")["final_size"]
        points = sizes.rename(clustering).sort_index()
        left.plot(points.index, points, marker=marker, label=label)
    left.set(xlabel="clustering", ylabel="attack rate")
    left.legend(loc="lower left")

    scenarios = results.table("scenarios")
    uncontrolled = outcomes.loc[outcomes["epidemic"] == "control", "final_size"].item()
    names, sizes = ["none", *scenarios["scenario"]], [uncontrolled, *scenarios["size"]]
    bars = right.bar(names, sizes, color="grey")
    right.bar_label(bars, fmt="%.2f")
    right.set(xlabel="isolation", ylabel="attack rate", ylim=(0, 1))
    return figure
