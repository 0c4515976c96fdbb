"""A plain simulator that draws all of a case's contacts beforehand, and walks through them."""

import heapq
import math
from collections import defaultdict
from itertools import count

import numpy as np


def length(period, rng):
    if not isinstance(period, dict):
        return period
    ((family, x),) = period.items()
    if family == "gamma":
        return rng.gamma(x["shape"], x["mean"] / x["shape"])
    return x if family == "fixed" else rng.exponential(x)


def unrolled(network, start, until):
    """Every spell up to `until`, on the run's own clock, with a cycle of its past."""
    if network.timeline is None:
        weights = np.ones(network.n_edges) if network.weights is None else network.weights
        return [(a, b, -np.inf, until, w) for (a, b), w in zip(network.edges, weights, strict=True)]
    cycle, rows = network.timeline.length, network.contacts.to_numpy(float)
    turns = range(-9, math.ceil((start + until) / cycle)) if network.timeline.repeats else [0]
    shifts = [turn * cycle - start for turn in turns]
    return [(int(a), int(b), s + x, min(e + x, until), 1) for x in shifts for a, b, s, e in rows]


class Walk:
    """One run on a network whose labels are its node numbers."""

    def __init__(self, network, process, rng, *, tau, until, index, **settings):
        self.network, self.process, self.rng, self.settings = network, process, rng, settings
        self.until, self.queue, self.order = until, [], count()
        timeline = network.timeline
        start = rng.uniform(0, timeline.length) if timeline and timeline.repeats else 0
        self.spells = unrolled(network, settings.get("start_time", start), until)
        self.state, self.cases = ["S"] * network.n_nodes, []
        self.quarantines, self.isolations, self.triggered = defaultdict(list), defaultdict(list), {}
        self.vaccinated, self.leak = set(), defaultdict(lambda: 1)
        self.tau, self.infections, self.onsets, self.type_of = tau, [], [], {}
        self.history = [(0, list(self.state))]
        for node in settings.get("immune", []):
            self.protect(0, node)
        for node in index:
            self.infect(0, node, is_index=True)
        if imports := settings.get("importation"):
            for node in range(network.n_nodes):
                span = imports["start"], imports["end"]
                self.draw_contacts(None, node, imports["rate"], *span)
        for campaign in settings.get("vaccinate", []):
            self.at(campaign["time"], self.vaccinate, campaign)
        while self.queue and self.queue[0][0] <= until:
            now, _, action, arguments = heapq.heappop(self.queue)
            action(now, *arguments)

    def at(self, time, action, *arguments):
        heapq.heappush(self.queue, (time, next(self.order), action, arguments))

    def become(self, now, node, state):
        self.state[node] = state
        self.history.append((now, list(self.state)))

    def protect(self, now, node, periods=None):
        self.become(now, node, "R")
        if period := (periods or self.settings).get("immune_period"):
            self.at(now + length(period, self.rng), self.become, node, "S")

    def draw_contacts(self, source, target, rate, opens, closes):
        rate *= self.settings.get("susceptibility", {}).get(target, 1)
        count = self.rng.poisson(rate * max(closes - opens, 0))
        for time in opens + self.rng.random(count) * (closes - opens):
            self.at(time, self.contact, source, target)

    def draw_type(self):
        ticket = self.rng.random()
        for name, own in self.settings.get("case_types", {}).items():
            if (ticket := ticket - own["probability"]) < 0:
                return name, own
        return "ordinary", {}

    def infect(self, now, node, source=None, is_index=False):
        name, own = self.draw_type()
        periods = self.settings | own
        self.cases.append(node)
        self.infections.append((now, name, self.type_of.get(source)))
        self.type_of[node] = name
        self.triggered[len(self.cases)] = now
        latent = 0 if is_index else length(periods.get("latent_period", 0), self.rng)
        self.become(now, node, "E" if latent else "I")
        start = now + latent
        end = start + length(periods["infectious_period"], self.rng)
        self.onsets.append(start)
        self.at(start, self.become, node, "I")
        after = (self.become, node, "S") if self.process == "sis" else (self.protect, node, periods)
        self.at(end, *after)
        factor = self.settings.get("infectiousness", 1)
        if isinstance(factor, dict) and "groups" in factor:
            factor = factor["groups"].get(self.network.groups[node], 1)
        rate = self.tau * length(factor, self.rng) * own.get("infectiousness", 1)
        for a, b, opens, closes, weight in self.spells:
            if node in (a, b):
                span = max(opens, start), min(closes, end)
                self.draw_contacts(node, a + b - node, rate * weight, *span)
        isolate = self.settings.get("isolate")
        if isolate and own.get("detectable", True) and self.rng.random() < isolate["probability"]:
            detected = start + length(isolate["delay"], self.rng)
            if detected < end:
                self.at(detected, self.detect, node, end)

    def detect(self, now, node, recovery):
        self.isolations[node].append([now, recovery])
        if (trace := self.settings.get("trace")) and now >= trace.get("start", 0):
            since = now - trace.get("lookback", 7)
            met = [{a, b} for a, b, s, e, _ in self.spells if s < now and e >= since]
            for other in set().union(*(pair for pair in met if node in pair)) - {node}:
                if self.rng.random() < trace["probability"]:
                    self.at(now + length(trace["delay"], self.rng), self.quarantine, other)

    def quarantine(self, now, node):
        for earlier in self.quarantines[node]:
            earlier[1] = min(earlier[1], now)
        end = now + length(self.settings["trace"]["quarantine"], self.rng)
        self.quarantines[node].append([now, end])

    def vaccinate(self, now, campaign):
        free = [x for x in self.rng.permutation(len(self.state)) if x not in self.vaccinated]
        if campaign.get("by") == "degree":
            free.sort(key=lambda node: -self.network.degrees[node])
        for place, node in enumerate(free[: round(campaign["fraction"] * len(self.state))]):
            self.vaccinated.add(node)
            self.at(now + place / campaign.get("per_day", np.inf), self.dose, node, campaign)

    def dose(self, now, node, campaign):
        if campaign.get("leaky"):
            self.leak[node] *= 1 - campaign["efficacy"]
        elif self.state[node] == "S" and self.rng.random() < campaign["efficacy"]:
            self.protect(now, node)

    def contact(self, now, source, target):
        """A `source` of None is outside the network."""
        if self.state[target] != "S":
            return
        away = self.isolations[source] + self.quarantines[source] + self.quarantines[target]
        chance = not any(start <= now < end for start, end in away)
        chance *= self.leak[target]
        for phase in self.settings.get("distance", []) if source is not None else []:
            start = phase.get("start", self.triggered.get(phase.get("after_cases"), np.inf))
            groups = {self.network.groups[source], self.network.groups[target], None}
            is_on = start <= now < phase.get("end", start + phase.get("duration", np.inf))
            chance *= phase["factor"] if is_on and phase.get("group") in groups else 1
        if self.rng.random() < chance:
            self.infect(now, target, source)

    def counts(self, time):
        state = [state for since, state in self.history if since <= time][-1]
        return [state.count(name) for name in "SI"]

    def time_away(self):
        total = 0
        for node in range(len(self.state)):
            covered = 0
            for start, end in sorted(self.isolations[node] + self.quarantines[node]):
                total += max(min(end, self.until) - max(start, covered), 0)
                covered = max(covered, end)
        return total
