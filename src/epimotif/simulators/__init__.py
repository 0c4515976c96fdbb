"""Stochastic epidemics on a network."""

# process: the module whose `run` simulates it
PROCESSES = {
    "sir": "epimotif.simulators.sir",
    "sir_steps": "epimotif.simulators.sir",
    "sir_generations": "epimotif.simulators.sir",
    "sis": "epimotif.simulators.sis",
}
