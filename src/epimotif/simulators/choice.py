"""Which kernel simulates an epidemic. Each is a module, whose `prepare` returns a `Simulator`."""

from epimotif.base.errors import InputError
from epimotif.simulators.settings.epidemic import Epidemic

FIRST_PASSAGE = "epimotif.simulators.static.sir"
MARKOV_SIS = "epimotif.simulators.static.sis"
RECURRENT = "epimotif.simulators.static.sirs"
EVENT_DRIVEN = "epimotif.simulators.event_driven.loop"
COUPLED_SIR = "epimotif.simulators.coupled.sir"
COUPLED_SIS = "epimotif.simulators.coupled.sis"
PAIRING = FIRST_PASSAGE, EVENT_DRIVEN  # these draw alike, and so give common random numbers


def kernel_for(epidemic: Epidemic, *, timed: bool, weighted: bool) -> str:
    """The fastest that can."""
    epidemic.check_clock(timed)
    if timed or epidemic.interventions or epidemic.importation:
        return EVENT_DRIVEN
    if not epidemic.kind.is_recurrent:
        return FIRST_PASSAGE
    # The faster kernels of reinfection have no latent period or types, and share no random numbers.
    if epidemic.kind.has_latent_period or epidemic.case_mix.varies or epidemic.paired:
        return EVENT_DRIVEN
    return RECURRENT if weighted or epidemic.refinements else MARKOV_SIS


def coupled_kernel_for(epidemic: Epidemic, *, timed: bool) -> str:
    if timed:
        raise InputError("is only for contacts without times", "coupled")
    return COUPLED_SIS if epidemic.kind.is_recurrent else COUPLED_SIR


def possible_kernels(epidemic: Epidemic, *, may_be_timed: bool) -> set[str]:
    """Before the network is known. Its size may yet leave an intervention with nothing to do."""
    kernels = {coupled_kernel_for(epidemic, timed=False)} if epidemic.coupled else set()
    return kernels | {
        kernel_for(each, timed=timed and epidemic.kind.is_continuous, weighted=weighted)
        for each in (epidemic, epidemic.without_interventions())
        for timed in (False, may_be_timed)
        for weighted in (False, True)
    }
