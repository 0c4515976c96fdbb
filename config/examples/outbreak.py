"""The figure of outbreak.yaml. Run as a script, it simulates that study's cases again."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import yaml
from matplotlib.figure import Figure

import epimotif as em

CASES = Path(__file__).with_name("outbreak.csv")
STUDY = yaml.safe_load(CASES.with_suffix(".yaml").read_text(encoding="utf-8"))
DISEASE = {key: STUDY["fit"][key] for key in ("process", "latent_period", "infectious_period")}
TRUE_R0, DAYS = 3, 100


def village(seed: int) -> em.Network:
    entry = STUDY["networks"]["village"]
    design = {key: entry[key] for key in ("households", "subgraphs")}
    return em.hyperstub(entry["nodes"], **design, rng=seed)


def true_tau(network: em.Network) -> float:
    return em.tau_for_r0(network, TRUE_R0, infectious_period=DISEASE["infectious_period"])


def reports(network: em.Network, rng: np.random.Generator) -> np.ndarray:
    """The daily reports of the next outbreak that takes off, from its first report on."""
    while True:
        run = em.simulate(network, r0=TRUE_R0, **DISEASE, events=True, t_max=1000, rng=rng)
        if run.final_size[0] > 0.1:
            break
    onsets = np.bincount((run.events()["infectious"] + rng.random()).astype(int), minlength=1000)
    return np.trim_zeros(rng.binomial(onsets, STUDY["fit"]["reporting"]), "f")[:DAYS]


def against_the_truth(results: em.Results) -> Figure:
    figure, axes = plt.subplot_mosaic("AC;BC", figsize=(7.5, 3.6), layout="constrained")
    estimates, course = results.table("fit"), results.table("fit_course")
    truths = {"A": ("tau", "τ, a day", true_tau(village(1))), "B": ("r0", "R₀", TRUE_R0)}
    for panel, (quantity, label, truth) in truths.items():
        for place, row in enumerate(estimates[estimates["quantity"] == quantity].itertuples()):
            bar = [[row.median - row.low], [row.high - row.median]]
            name = results.label(row.network)
            axes[panel].errorbar(row.median, name, xerr=bar, marker="os^"[place])
        axes[panel].axvline(truth, color="black", linestyle=":")
        axes[panel].set(xlabel=label, ylabel="network", ylim=(2.5, -0.5))

    ahead = course[course["part"] == "forecast"]
    for (name, rows), dashes in zip(
        ahead.groupby("network", sort=False), ["-", "--", "-."], strict=True
    ):
        axes["C"].plot(rows["day"], rows["total"], dashes, label=results.label(name))
        axes["C"].fill_between(rows["day"], rows["total_low"], rows["total_high"], alpha=0.2)
    real = pd.read_csv(CASES).head(ahead["day"].max())
    axes["C"].plot(real["day"], real["cases"].cumsum(), ":", color="black", label="truth")
    axes["C"].set(xlabel="day", ylabel="reported cases so far")
    figure.legend(loc="outside lower center", ncols=4)
    return figure


if __name__ == "__main__":
    counts = reports(village(1), np.random.default_rng(1))
    pd.DataFrame({"day": range(1, DAYS + 1), "cases": counts}).to_csv(CASES, index=False)
