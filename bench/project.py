"""An instance as events, gaps and terms. It owes nothing to the solver."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

Json = dict[str, Any]


class WrongAnswerError(Exception):
    """An answer breaks a rule, or is not worth what its solver says."""


@dataclass(frozen=True)
class Mode:
    duration: int
    cost: float


@dataclass(frozen=True)
class Activity:
    id: str
    tail: str
    head: str
    value: float
    modes: list[Mode]


@dataclass(frozen=True)
class Gap:
    """The head event is at least `periods` after the tail event."""

    tail: str
    head: str
    periods: int


class Project:
    def __init__(self, instance: Json) -> None:
        terms, listed = instance["terms"], instance["activities"]
        self.rigid = not listed[0].get("startEvent")
        self.activities = [
            Activity(
                a["id"],
                a.get("startEvent") or f"{a['id']}.start",
                a.get("endEvent") or f"{a['id']}.finish",
                a.get("earnedValue", 0),
                [Mode(m.get("duration", 0), m.get("cost", 0)) for m in a["modes"]],
            )
            for a in listed
        ]
        self.links: list[Gap] = []
        if self.rigid:
            self.start, self.end = "start", "end"
            for a, fields in zip(self.activities, listed, strict=True):
                self.links += [Gap("start", a.tail, 0), Gap(a.head, "end", 0)]
                self.links += [_link(a.id, link) for link in fields.get("predecessors", [])]
        else:
            tails, heads = {a.tail for a in self.activities}, {a.head for a in self.activities}
            self.start, self.end = min(tails - heads), min(heads - tails)

        for a, fields in zip(self.activities, listed, strict=True):
            for event, side in ((a.tail, "Start"), (a.head, "Finish")):
                if f"earliest{side}" in fields:
                    self.links.append(Gap(self.start, event, fields[f"earliest{side}"]))
                if f"latest{side}" in fields:
                    self.links.append(Gap(event, self.start, -fields[f"latest{side}"]))

        ends = [event for a in self.activities for event in (a.tail, a.head)]
        self.values = dict.fromkeys([self.start, *ends, self.end], 0.0)
        for a in self.activities:
            self.values[a.head] += a.value
        self.events = list(self.values)
        self.price = sum(self.values.values())
        self.instance = instance
        self.terms: Json = terms
        self.basis: str = terms.get("basis", "EARNED_VALUE").removeprefix("PAYMENT_BASIS_")
        self.chosen = self.basis in ("EARNED_VALUE", "STAGES")
        self.payments: int = terms["payments"] if self.chosen else 1
        self.ratio: float = terms.get("paymentRatio", 0)
        self.client_rate: float = terms.get("discountRate", 0)
        self.rate: float = terms.get("contractorDiscountRate", self.client_rate)
        """The contractor's."""
        self.progress_ratio: float = self.ratio - terms.get("advanceRatio", 0)
        self.advance: float = terms.get("advanceRatio", 0) * self.price
        self.held_back: float = terms.get("defectsShare", 0) * (1 - self.ratio) * self.price
        self.start_share: float = terms.get("costShareAtStart", 0.5)
        self.client_return: float = terms.get("clientReturn", 0)
        self.deadline: int = terms.get("deadline", 0)
        by_default = [a.head for a in self.activities] if self.rigid else self.events
        self.payable = [
            event for event in terms.get("payableEvents", by_default) if event != self.end
        ]

    def discount(self, time: float) -> float:
        return math.exp(-self.rate * time)

    def settlement(self, finish: int) -> float:
        """The bonus less the damages."""
        terms, late = self.terms, finish - self.terms.get("targetFinish", finish)
        damages = terms.get("damagesPerPeriod", 0) * max(0, late)
        bonus: float = terms.get("bonusPerPeriod", 0) * max(0, -late)
        return bonus - float(min(damages, terms.get("damagesCap", math.inf)))

    @cached_property
    def baseline(self) -> dict[str, int]:
        """First modes, and everything as early as links and earliest dates allow."""
        gaps = [link for link in self.links if link.head != self.start]
        for a in self.activities:
            gaps.append(Gap(a.tail, a.head, a.modes[0].duration))
            if self.rigid:
                gaps.append(Gap(a.head, a.tail, -a.modes[0].duration))
        return longest_paths(gaps, self.start)

    def stages(self, pay: Iterable[str]) -> list[list[Activity]]:
        """List the activities that each cut is the first to take in, in the baseline's order."""
        cuts = sorted(self.baseline[event] for event in pay)
        return [
            [a for a in self.activities if before < self.baseline[a.head] <= cut]
            for before, cut in zip([-1, *cuts], cuts, strict=False)
        ]


def longest_paths(gaps: Iterable[Gap], origin: str) -> dict[str, int]:
    leaving: defaultdict[str, list[Gap]] = defaultdict(list)
    for gap in gaps:
        leaving[gap.tail].append(gap)
    order, periods, moved = _depth_first(leaving, origin), {origin: 0}, {origin}
    for _ in order:
        for tail in filter(moved.__contains__, order):
            moved.remove(tail)
            for gap in leaving[tail]:
                if periods[tail] + gap.periods > periods.get(gap.head, -math.inf):
                    periods[gap.head] = periods[tail] + gap.periods
                    moved.add(gap.head)
        if not moved:
            return periods
    raise ValueError("no schedule meets the deadline")


def _depth_first(leaving: defaultdict[str, list[Gap]], origin: str) -> list[str]:
    """Order the events so that most gaps lead forward, and few sweeps settle all paths."""
    done, seen, path = [], {origin}, [(origin, iter(leaving[origin]))]
    while path:
        event, gaps = path[-1]
        if head := next((gap.head for gap in gaps if gap.head not in seen), None):
            seen.add(head)
            path.append((head, iter(leaving[head])))
        else:
            done.append(event)
            path.pop()
    return done[::-1]


def payment_set(plan: Json) -> list[str]:
    """List a plan's payment events, without the end event."""
    return [payment["event"] for payment in plan["payments"][:-1] if "event" in payment]


def schedule(plan: Json) -> tuple[dict[str, int], list[int]]:
    """Read a plan's event times, and its modes counted from 0."""
    return {event["id"]: event.get("time", 0) for event in plan["events"]}, [
        a["mode"] - 1 for a in plan["activities"]
    ]


def _link(successor: str, link: Json) -> Gap:
    kind = link.get("type", "")
    tail = "start" if kind.startswith("LINK_TYPE_START") else "finish"
    head = "finish" if kind.endswith("TO_FINISH") else "start"
    return Gap(f"{link['activity']}.{tail}", f"{successor}.{head}", link.get("lag", 0))
