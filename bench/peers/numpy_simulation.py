"""Outcomes of a contract under uncertain durations, in NumPy. It owes nothing to the solver.

A contract is an instance on milestones or valuations. Every step works on a block of draws at
once, and sums over time are differences of running totals.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from bench.project import Activity, Gap, Json, Project

Times = NDArray[np.int32]
Money = NDArray[np.float64]

BLOCK = 10_000
DEVIATES = np.linspace(-7, 7, 2801)
PROBABILITIES = np.array([NormalDist().cdf(z) for z in DEVIATES])


@dataclass(frozen=True)
class Outcomes:
    """One entry for each draw."""

    finish: Times
    client: Money
    contractor: Money


def simulate(
    contract: Json,
    targets: Mapping[str, int],
    draws: int,
    seed: int,
    modes: Sequence[int] | None = None,
) -> Outcomes:
    """Modes count from 0. With one seed, all contracts of a project see the same draws."""
    return Contract(contract, modes).simulate(targets, draws, seed)


def replay(
    contract: Json,
    targets: Mapping[str, int],
    durations: Mapping[str, int],
    modes: Sequence[int] | None = None,
) -> Outcomes:
    """One outcome. An activity without a given duration takes the planned one."""
    return Contract(contract, modes).replay(targets, durations)


def targets_of(simulation: Json) -> dict[str, int]:
    return {target["event"]: target.get("time", 0) for target in simulation.get("targets", [])}


class Contract:
    def __init__(self, instance: Json, modes: Sequence[int] | None = None) -> None:
        self.project = project = Project(instance)
        if project.basis not in ("MILESTONES", "COMPLETED_WORK", "MEASURED_WORK"):
            raise ValueError(f"a contract leaves the client no choice, but {project.basis} does")
        listed = instance["activities"]
        numbers = modes or [0] * len(listed)
        self.modes: dict[str, Json] = {
            a["id"]: a["modes"][number] for a, number in zip(listed, numbers, strict=True)
        }
        self.spread: float = instance.get("uncertainty", {}).get("spread", 0.35)
        self.correlation: float = instance.get("uncertainty", {}).get("correlation", 0.2)
        self.milestones = _milestones(instance, project)
        self.links: defaultdict[str, list[Gap]] = defaultdict(list)
        """By head, without latest dates and the links that only keep a time from being negative."""
        for link in project.links:
            if link.head != project.start and (link.tail != project.start or link.periods > 0):
                self.links[link.head].append(link)
        self.order = self._in_order()

    def _in_order(self) -> list[Activity]:
        """List each activity after all that it waits for."""
        ending: defaultdict[str, list[int]] = defaultdict(list)
        activities = self.project.activities
        for k, a in enumerate(activities):
            ending[a.head].append(k)
            if self.project.rigid:
                ending[a.tail].append(k)
        sorter: TopologicalSorter[int] = TopologicalSorter()
        for k, a in enumerate(activities):
            events = [link.tail for link in self.links[a.tail] + self.links[a.head]]
            if not self.project.rigid:
                events.append(a.tail)
            sorter.add(k, *(before for event in events for before in ending[event]))
        return [activities[k] for k in sorter.static_order()]

    def simulate(self, targets: Mapping[str, int], draws: int, seed: int) -> Outcomes:
        rng = np.random.Generator(np.random.SFC64(seed))
        sizes = [min(BLOCK, draws - first) for first in range(0, draws, BLOCK)]
        blocks = [self._value(self._schedule(targets, self._dice(rng, n), n)) for n in sizes]
        return Outcomes(
            np.concatenate([block.finish for block in blocks]),
            np.concatenate([block.client for block in blocks]),
            np.concatenate([block.contractor for block in blocks]),
        )

    def replay(self, targets: Mapping[str, int], durations: Mapping[str, int]) -> Outcomes:
        def given(a: Activity) -> Times:
            return np.array([durations.get(a.id, self.modes[a.id].get("duration", 0))], np.int32)

        return self._value(self._schedule(targets, given, 1))

    def _dice(self, rng: np.random.Generator, draws: int) -> Callable[[Activity], Times]:
        shared = self.correlation**0.5 * rng.standard_normal(draws, np.float32)

        def draw(a: Activity) -> Times:
            mode = self.modes[a.id]
            planned = mode.get("duration", 0)
            z = shared + (1 - self.correlation) ** 0.5 * rng.standard_normal(draws, np.float32)
            if "longest" in mode:
                real = _triangular(z, mode.get("shortest", 0), planned, mode["longest"])
            else:
                real = planned * np.exp(self.spread * z)
            durations: Times = np.maximum(np.rint(real), min(planned, 1)).astype(np.int32)
            return durations

        return draw

    def _schedule(
        self, targets: Mapping[str, int], duration_of: Callable[[Activity], Times], draws: int
    ) -> dict[str, Times]:
        times = {self.project.start: np.zeros(draws, np.int32)}

        def earliest(event: str) -> Times:
            time = np.full(draws, targets.get(event, 0), np.int32)
            for link in self.links[event]:
                before = times[link.tail]
                np.maximum(time, before + link.periods if link.periods else before, out=time)
            return time

        for a in self.order:
            duration = duration_of(a)
            if self.project.rigid:
                times[a.head] = np.maximum(earliest(a.head), earliest(a.tail) + duration)
                times[a.tail] = times[a.head] - duration
            else:
                so_far = times[a.head] if a.head in times else earliest(a.head)
                times[a.head] = np.maximum(so_far, times[a.tail] + duration)
        if self.project.rigid:
            times[self.project.end] = earliest(self.project.end)
        return times

    def _value(self, times: Mapping[str, Times]) -> Outcomes:
        project, terms = self.project, self.project.terms
        finish = times[project.end]
        periods = np.arange(finish.max() + 1)
        arrival = self._due(periods) + terms.get("paymentDelay", 0)
        spending = Discounts(project.rate, periods)
        client = Discounts(project.client_rate, arrival)
        contractor = Discounts(project.rate, arrival)

        spent = terms.get("overheadPerPeriod", 0) * (spending.totals[finish] - 1)
        paid, received = np.zeros(len(finish)), np.zeros(len(finish))
        rest = project.price - project.advance - project.held_back
        for a in project.activities:
            cost = self.modes[a.id].get("cost", 0)
            earned = 0 if project.basis == "MILESTONES" else project.progress_ratio * a.value
            if cost == 0 and earned == 0:
                continue
            span = Span(times[a.tail], times[a.head])
            if terms.get("spreadCosts"):
                spent += cost * spending.over(span)
            else:
                spent += project.start_share * cost * spending.at(span.start)
                spent += (1 - project.start_share) * cost * spending.at(span.finish)
            if earned and project.basis == "MEASURED_WORK":
                paid += earned * client.over(span)
                received += earned * contractor.over(span)
            elif earned:
                paid += earned * client.at(span.finish)
                received += earned * contractor.at(span.finish)
            rest -= earned
        for events, amount in self.milestones:
            due = np.maximum.reduce([times[event] for event in events])
            paid += amount * client.at(due)
            received += amount * contractor.at(due)
            rest -= amount

        last = rest + np.array([project.settlement(int(time)) for time in periods])[finish]
        for total, party in ((paid, client), (received, contractor)):
            retention = project.held_back * np.exp(-party.rate * terms.get("defectsPeriod", 0))
            total += project.advance + (last + retention) * party.at(finish)
        returned = project.client_return * np.exp(-project.client_rate * finish)
        return Outcomes(finish, returned - paid, received - spent)

    def _due(self, periods: NDArray[np.int64]) -> NDArray[np.int64]:
        """When a sum that is earned in each period falls due."""
        if self.project.basis == "MILESTONES":
            return periods
        dates = self.project.terms["valuationTimes"]
        step = max(1, dates[-1] - [0, *dates][-2])
        extended = np.array([*dates, *range(dates[-1] + step, len(periods) + step, step)])
        return extended[np.searchsorted(extended, periods)]


class Span:
    """An activity's times. Work that takes no time counts as the one period that ends with it."""

    def __init__(self, start: Times, finish: Times) -> None:
        self.start, self.finish = start.astype(np.intp), finish.astype(np.intp)
        self.before = np.minimum(self.start, self.finish - 1)
        self.share: Money = 1 / (self.finish - self.before)


class Discounts:
    """What a sum of 1 is worth, by the period in which it is earned or spent."""

    def __init__(self, rate: float, moves_at: NDArray[np.int64]) -> None:
        self.rate = rate
        self.factors: Money = np.exp(-rate * moves_at)
        self.totals: Money = np.append(self.factors.cumsum(), 0)  # which is entry -1

    def at(self, times: NDArray[np.integer]) -> Money:
        return self.factors.take(times)

    def over(self, span: Span) -> Money:
        return (self.totals.take(span.finish) - self.totals.take(span.before)) * span.share


def _triangular(z: NDArray[np.floating], low: int, peak: int, high: int) -> NDArray[np.floating]:
    u, width = np.interp(z, DEVIATES, PROBABILITIES), high - low
    rising = low + np.sqrt(u * width * (peak - low))
    falling = high - np.sqrt((1 - u) * width * (high - peak))
    quantiles: Money = np.where(u * width < peak - low, rising, falling)
    return quantiles


def _milestones(instance: Json, project: Project) -> list[tuple[list[str], float]]:
    """List each milestone's events, those of its packages too, and its amount."""
    if project.basis != "MILESTONES":
        return []
    parents = {p["id"]: p.get("parent") for p in instance.get("packages", [])}
    ends: defaultdict[str, list[str]] = defaultdict(list)
    for a, fields in zip(project.activities, instance["activities"], strict=True):
        package = fields.get("package")
        while package:
            ends[package].append(a.head)
            package = parents[package]
    return [
        (
            m.get("events", []) + [end for p in m.get("packages", []) for end in ends[p]],
            m.get("amount", 0),
        )
        for m in project.terms.get("milestones", [])
    ]
