"""Stages on deliverables as a draft of milestones. It owes nothing to the solver."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable

from bench.project import Gap, Json, Project, WrongAnswerError


def as_draft(project: Project, stages: list[Json]) -> Project:
    """Work out each stage's events and amount afresh. Raise unless the terms allow the stages."""
    terms = project.terms
    if len(stages) != terms["payments"] - 1:
        raise WrongAnswerError(f"there are {len(stages)} stages")
    paid: set[str] = set()
    milestones = []
    for stage in stages:
        names = len(stage.get("packages", [])) + len(stage.get("activities", []))
        if not 1 <= names <= terms.get("maxDeliverables", 4):
            raise WrongAnswerError(f"{stage} names too many deliverables, or none")
        events = end_events(project, stage)
        new = _implied_events(project, events) - paid
        paid |= new
        amount = project.progress_ratio * sum(project.values[event] for event in new)
        if amount <= 0:
            raise WrongAnswerError(f"{stage} pays for nothing")
        milestones.append({"events": events, "amount": amount})
    draft = terms | {"basis": "PAYMENT_BASIS_MILESTONES", "milestones": milestones}
    return Project(project.instance | {"terms": draft})


def end_events(project: Project, stage: Json) -> list[str]:
    """List those of the packages and activities that a stage or a milestone names."""
    members = _members(project.instance)
    named = set(stage.get("activities", []))
    for package in stage.get("packages", []):
        named.update(members[package])
    return [a.head for a in project.activities if a.id in named]


def _members(instance: Json) -> defaultdict[str, list[str]]:
    """List the activities under each package, at any depth."""
    parents = {package["id"]: package.get("parent") for package in instance.get("packages", [])}
    members = defaultdict(list)
    for activity in instance["activities"]:
        package = activity.get("package")
        while package:
            members[package].append(activity["id"])
            package = parents[package]
    return members


def _implied_events(project: Project, events: Iterable[str]) -> set[str]:
    """Find those from which a path of length 0 or more leads to one of the given events."""
    into: defaultdict[str, list[Gap]] = defaultdict(list)
    for link in project.links:
        if link.head != project.start:  # a latest date is no link
            into[link.head].append(link)
    for a in project.activities:
        into[a.head].append(Gap(a.tail, a.head, min(mode.duration for mode in a.modes)))
    lead, waiting = dict.fromkeys(events, 0), deque(events)
    while waiting:
        for gap in into[waiting.popleft()]:
            if lead[gap.head] + gap.periods > lead.get(gap.tail, -math.inf):
                lead[gap.tail] = lead[gap.head] + gap.periods
                waiting.append(gap.tail)
    return {event for event, periods in lead.items() if periods >= 0}
