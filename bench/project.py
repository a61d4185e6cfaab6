"""An instance as events and gaps, with an evaluation that owes nothing to the solver."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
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
        self.rigid = "startEvent" not in listed[0]
        self.activities = [
            Activity(
                a["id"],
                a.get("startEvent", f"{a['id']}.start"),
                a.get("endEvent", f"{a['id']}.finish"),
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

        ends = [event for a in self.activities for event in (a.tail, a.head)]
        self.values = dict.fromkeys([self.start, *ends, self.end], 0.0)
        for a in self.activities:
            self.values[a.head] += a.value
        self.events = list(self.values)
        self.price = sum(self.values.values())
        self.payments: int = terms["payments"]
        self.ratio: float = terms.get("paymentRatio", 0)
        self.rate: float = terms.get("discountRate", 0)
        self.start_share: float = terms.get("costShareAtStart", 0.5)
        self.client_return: float = terms.get("clientReturn", 0)
        self.deadline: int = terms.get("deadline", 0)
        self.floor: float = terms.get("contractorFloor", -math.inf)
        by_default = [a.head for a in self.activities] if self.rigid else self.events
        self.payable = [
            event for event in terms.get("payableEvents", by_default) if event != self.end
        ]

    def discount(self, time: float) -> float:
        return math.exp(-self.rate * time)

    def evaluate(
        self, pay: Sequence[str], times: Mapping[str, int], modes: Sequence[int]
    ) -> tuple[float, float]:
        """Return the client's and the contractor's NPV. Modes count from 0."""
        if times[self.start] != 0 or times[self.end] > self.deadline:
            raise WrongAnswerError("the project does not lie between time 0 and the deadline")
        for link in self.links:
            if times[link.head] - times[link.tail] < link.periods:
                raise WrongAnswerError(f"the link from {link.tail} to {link.head} is broken")
        cost = 0.0
        for a, number in zip(self.activities, modes, strict=True):
            mode, began, ended = a.modes[number], times[a.tail], times[a.head]
            if ended - began < mode.duration or (self.rigid and ended - began > mode.duration):
                raise WrongAnswerError(f"activity {a.id} does not fit its events")
            cost += mode.cost * (
                self.start_share * self.discount(began)
                + (1 - self.start_share) * self.discount(ended)
            )

        finish = times[self.end]
        received = (1 - self.ratio) * self.price * self.discount(finish)
        for event, value in self.values.items():
            paid_at = min((times[p] for p in pay if times[p] >= times[event]), default=finish)
            received += self.ratio * value * self.discount(paid_at)
        return self.client_return * self.discount(finish) - received, received - cost

    def check_plan(self, plan: Json) -> None:
        """Raise unless one of paysched's plans is valid and its NPVs are its own."""
        pay = payment_set(plan)
        if len(set(pay) & set(self.payable)) != self.payments - 1 or len(pay) != self.payments - 1:
            raise WrongAnswerError(f"{pay} is not a payment set")
        actual = self.evaluate(pay, *schedule(plan))
        for field, npv in zip(("clientNpv", "contractorNpv"), actual, strict=True):
            if abs(plan.get(field, 0) - npv) > 1e-8 * self.price:
                raise WrongAnswerError(f"{field} is {npv}, but is reported as {plan.get(field, 0)}")


def payment_set(plan: Json) -> list[str]:
    """List a plan's payment events, without the end event."""
    return [payment["event"] for payment in plan["payments"][:-1]]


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
