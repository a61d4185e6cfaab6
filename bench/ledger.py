"""What a plan is worth, by an evaluation that owes nothing to the solver."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from bench import deliverables
from bench.project import Json, Project, WrongAnswerError, payment_set, schedule

Flows = list[tuple[int, float]]
Times = Mapping[str, int]


@dataclass(frozen=True)
class Worth:
    client: float
    contractor: float
    misses: list[str]
    """The terms whose floor or rule is missed."""


def evaluate(project: Project, pay: Sequence[str], times: Times, modes: Sequence[int]) -> Worth:
    """Raise if the schedule is not feasible. Modes count from 0."""
    _check_schedule(project, times, modes)
    terms, due = project.terms, _payments(project, pay, times)
    released = due[-1][0] + terms.get("defectsPeriod", 0), project.held_back
    received = [(t + terms.get("paymentDelay", 0), amount) for t, amount in [*due, released]]
    received.append((0, project.advance))
    needs = _spending(project, times, modes)
    for time, amount in received:
        needs[time] -= amount

    gained = [(times[project.end], project.client_return), *((t, -x) for t, x in received)]
    contractor = -_present(needs.items(), project.rate)
    slack = 1e-8 * project.price
    paid_at = [0, *(time for time, amount in due[:-1] if amount > 10 * slack), due[-1][0]]
    gaps = [later - earlier for earlier, later in pairwise(paid_at)]
    peak = max(accumulate(needs[time] for time in sorted(needs)))
    missed = {
        "contractorFloor": contractor < terms.get("contractorFloor", -math.inf) - slack,
        "minPayment": any(amount < terms.get("minPayment", 0) - slack for _, amount in due[:-1]),
        "maxPayment": any(x > terms.get("maxPayment", math.inf) + slack for _, x in due[:-1]),
        "maxFinalPayment": due[-1][1] > terms.get("maxFinalPayment", math.inf) + slack,
        "maxPaymentGap": max(gaps) > terms.get("maxPaymentGap", math.inf),
        "minPaymentGap": any(gap < terms.get("minPaymentGap", 0) for gap in gaps[1:]),
        "fundingLimit": peak > terms.get("fundingLimit", math.inf) + slack,
    }
    misses = [term for term, is_missed in missed.items() if is_missed]
    return Worth(_present(gained, project.client_rate), contractor, misses)


def check_plan(project: Project, plan: Json) -> list[str]:
    """Raise unless one of paysched's plans is valid and its NPVs are its own. List its misses."""
    if project.basis == "DELIVERABLES":
        project = deliverables.as_draft(project, plan.get("stages", []))
    pay = payment_set(plan) if project.chosen else []
    if not len(set(pay) & set(project.payable)) == len(pay) == project.payments - 1:
        raise WrongAnswerError(f"{pay} is not a payment set")
    worth = evaluate(project, pay, *schedule(plan))
    for field, npv in (("clientNpv", worth.client), ("contractorNpv", worth.contractor)):
        if abs(plan.get(field, 0) - npv) > 1e-8 * max(project.price, 1):
            raise WrongAnswerError(f"{field} is {npv}, but is reported as {plan.get(field, 0)}")
    return worth.misses


def _present(flows: Iterable[tuple[int, float]], rate: float) -> float:
    return sum(amount * math.exp(-rate * time) for time, amount in flows)


def _check_schedule(project: Project, times: Times, modes: Sequence[int]) -> None:
    if times[project.start] != 0 or times[project.end] > project.deadline:
        raise WrongAnswerError("the project does not lie between time 0 and the deadline")
    for link in project.links:
        if times[link.head] - times[link.tail] < link.periods:
            raise WrongAnswerError(f"the link or date from {link.tail} to {link.head} is broken")
    for a, number in zip(project.activities, modes, strict=True):
        spare = times[a.head] - times[a.tail] - a.modes[number].duration
        if spare < 0 or (project.rigid and spare):
            raise WrongAnswerError(f"activity {a.id} does not fit its events")


def _spending(project: Project, times: Times, modes: Sequence[int]) -> defaultdict[int, float]:
    overhead: float = project.terms.get("overheadPerPeriod", 0)
    spent = defaultdict(float, dict.fromkeys(range(1, times[project.end] + 1), overhead))
    for a, number in zip(project.activities, modes, strict=True):
        cost, began, ended = a.modes[number].cost, times[a.tail], times[a.head]
        if project.terms.get("spreadCosts") and ended > began:
            for time in range(began + 1, ended + 1):
                spent[time] += cost / (ended - began)
        else:
            spent[began] += project.start_share * cost
            spent[ended] += (1 - project.start_share) * cost
    return spent


def _payments(project: Project, pay: Sequence[str], times: Times) -> Flows:
    """List when each payment falls due, and its amount. The last settles the price."""
    finish = last = times[project.end]
    if project.basis == "MILESTONES":
        drafted = project.terms.get("milestones", [])
        due = sorted((_falls_due(project, m, times), m.get("amount", 0)) for m in drafted)
    elif project.basis == "STAGES":
        due, complete = [], 0
        for stage in project.stages(pay):
            complete = max([complete, *(times[a.head] for a in stage)])
            due.append((complete, project.progress_ratio * sum(a.value for a in stage)))
    else:
        moments = sorted(times[event] for event in pay)
        if not project.chosen:
            moments = [time for time in project.terms["valuationTimes"] if time < finish]
            last = project.terms["valuationTimes"][len(moments)]
        earned = pairwise([0.0, *(_earned(project, times, by) for by in moments)])
        amounts = (project.progress_ratio * (now - before) for before, now in earned)
        due = list(zip(moments, amounts, strict=True))
    rest = project.price - project.advance - project.held_back - sum(amount for _, amount in due)
    return [*due, (last, rest + project.settlement(finish))]


def _falls_due(project: Project, milestone: Json, times: Times) -> int:
    events = [*milestone.get("events", []), *deliverables.end_events(project, milestone)]
    return max(times[event] for event in events)


def _earned(project: Project, times: Times, by: int) -> float:
    total = 0.0
    for a in project.activities:
        if times[a.head] <= by:
            total += a.value
        elif project.basis == "MEASURED_WORK" and times[a.tail] < by:
            total += a.value * (by - times[a.tail]) / (times[a.head] - times[a.tail])
    return total
