"""The Python that repeats the epidemic of a study's page."""

import math
from typing import Any

from epimotif.compare.results import Results
from epimotif.jobs.streams import stream_seed
from epimotif.study.roles import Case

_OF_THE_RATE = {"process", "tau", "r0"}


def _call(start: str, arguments: list[str], settings: dict[str, Any]) -> str:
    given = [*arguments, *(f"{key}={x!r}" for key, x in settings.items())]
    if len(line := f"{start}({', '.join(given)})") <= 90:
        return line
    return "".join([f"{start}(\n", *(f"    {x},\n" for x in given), ")"])


def python_call(
    results: Results, case: Case, seed: int, source: str | None, node_list: str | None
) -> str:
    """It makes the same runs, on the network's first replicate.

    `source` and `node_list` name the files that the network was read from, if any.
    """
    network, name = case
    epidemic, replicates = results.disease(name), results.replicates(network)
    rate = tau = epidemic.tau[0]
    if source and results.kind(network) == "file" and not source.endswith(".h5"):
        options = dict(results.settings(network))
        if node_list:
            options["node_list"] = node_list
        reading = _call("net = em.read_network", [repr(source)], options)
        if not math.isnan(unscaled := results.contact_rate(network, tau)):
            rate = float(unscaled)
    else:
        reading = f"net = em.load_network({results.path(network)!r})"
    left_out = _OF_THE_RATE | ({"gamma"} if epidemic.infectious_period else set())
    settings = {"tau": rate} | epidemic.model_dump(
        mode="json", exclude_defaults=True, exclude=left_out
    )
    settings["runs"] = int(results.compared(network, name, "runs")["runs"][0]) // replicates
    if len(results.compared(network, name, "scenarios")) and epidemic.kind.is_recurrent:
        settings["paired"] = True
    settings["rng"] = stream_seed(seed, "epidemic", network, name, tau, 0)
    simulating = _call("runs = em.simulate", ["net", repr(epidemic.process)], settings)
    return (
        f"import epimotif as em\n\n{reading}\n{simulating}\nprint(runs.{epidemic.outcome}.mean())"
    )
