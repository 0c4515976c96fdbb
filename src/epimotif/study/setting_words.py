"""Plain words for a setting of a study, as a sweep's axes and sentences name it."""

Place = tuple[str | int, ...]  # the keys, and the positions in lists, that lead to a value

# By the way to each setting, with its keys joined as in the name of a column.
_WORDS = {
    "gamma": "recovery rate γ",
    "initial_fraction": "share infected at the start",
    "start_time": "time at which runs start",
    "runs": "number of runs",
    "total_runs": "total number of runs",
    "t_max": "length of a run",
    "t_min": "start of the curves",
    "points": "number of points on a curve",
    "step": "length of a time step",
    "outbreak": "prevalence that counts as an outbreak",
    "align": "prevalence at which runs are aligned",
    "endemic_from": "time from which the endemic level is taken",
    "latent_period": "latent period",
    "infectious_period": "infectious period",
    "immune_period": "immune period",
    "initial_infected_count": "number of index cases",
    "initial_infected_fraction": "share chosen as index cases",
    "immune_count": "number immune at the start",
    "immune_fraction": "share immune at the start",
    "isolate_probability": "chance that a case is detected",
    "isolate_delay": "delay to isolation",
    "trace_probability": "chance that a contact is traced",
    "trace_delay": "delay to tracing",
    "trace_quarantine": "length of quarantine",
    "trace_lookback": "time that tracing looks back",
    "trace_start": "start of tracing",
    "distance_factor": "share of contact left by distancing",
    "distance_start": "start of distancing",
    "distance_end": "end of distancing",
    "distance_duration": "length of distancing",
    "distance_after_cases": "number of cases before distancing",
    "vaccinate_fraction": "share vaccinated",
    "vaccinate_count": "number vaccinated",
    "vaccinate_time": "start of vaccination",
    "vaccinate_efficacy": "efficacy of the vaccine",
    "vaccinate_per_day": "number of doses a day",
    "infectiousness": "infectiousness",
    "importation_rate": "rate of importation",
    "importation_start": "start of importation",
    "importation_end": "end of importation",
    "nodes": "number of nodes",
    "replicates": "number of replicates",
    "mean_degree": "mean degree",
    "degree": "degree",
    "variance": "variance of the degrees",
    "clustering": "clustering",
    "assortativity": "assortativity",
    "group_size": "size of a group",
    "link_probability": "chance of a link within a group",
    "min_weight": "least weight of an edge",
    "min_contacts": "least number of contacts for an edge",
    "exponent": "exponent of the power law",
    "cutoff": "cut-off of the power law",
    "min": "lower limit of the power law",
    "max": "upper limit of the power law",
    "degree_negative_binomial_r": "dispersion of the degrees",
    "households_weights": "weight of a contact at home",
}
# A period, a delay or a degree may be given by a distribution. These are its numbers.
_OF_A_DISTRIBUTION = {
    "fixed": "{}",
    "exponential": "mean {}",
    "poisson": "mean {}",
    "mean": "mean {}",
    "shape": "shape of the {}",
    "sd": "standard deviation of the {}",
}


def _spaced(key: str) -> str:
    return key.replace("_", " ")


def _of_keys(keys: list[str], level: str) -> str:
    way = "_".join(keys).lower()
    if way in _WORDS:
        return _WORDS[way]
    if way.startswith("source_"):
        return f"{_of_keys([way.removeprefix('source_')], level)} before rewiring"
    if way.startswith("susceptibility_") and len(keys) > 1:
        return f"susceptibility of “{keys[-1]}”"
    if way.startswith("infectiousness_groups_"):
        return f"infectiousness of “{keys[-1]}”"
    if way.startswith("case_types_") and len(keys) > 2:
        words = "share" if keys[2] == "probability" else _of_keys(keys[2:], level)
        return f"{words} of “{keys[1]}” cases"
    pattern = _OF_A_DISTRIBUTION.get(way.rsplit("_", 1)[-1])
    if pattern and way.startswith("subgraphs_"):
        return pattern.format(f"number of “{way.split('_')[1]}” subgraphs at a node")
    settings = [name for name in _WORDS if way.startswith(f"{name}_")]
    if pattern and settings:
        return pattern.format(_WORDS[max(settings, key=len)])
    above = f"“{_spaced(' '.join(keys[:-1]))}”" if len(keys) > 1 else f"the {level}"
    return f"setting “{_spaced(keys[-1])}” of {above}"


def setting_in_words(place: Place, level: str) -> str:
    """A name that can follow "the". `level` is "network", "epidemic" or "scenario"."""
    words = _of_keys([key for key in place if isinstance(key, str)], level)
    positions = [str(key + 1) for key in place if isinstance(key, int)]
    if positions:
        words += f" (entry {', '.join(positions)})"
    return words
