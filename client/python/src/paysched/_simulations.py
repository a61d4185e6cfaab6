"""Builds the requests about simulations, for both APIs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypedDict

from paysched import _files, _kinds, _requests, v1
from paysched._instance import InstanceSource, load_instance
from paysched._messages import parse
from paysched._settings import ImportSettings
from paysched._slips import plan_of
from paysched._table import as_text


class SimulationSettings(TypedDict, total=False):
    """What to simulate in place of a plan, and how."""

    payment_events: Iterable[str | int]
    stages: _requests.Stages
    draws: int
    seed: int
    time_limit: _requests.Seconds | None
    threads: int
    spread: float | str
    """In place of the instance's: a number, "low", "usual" or "high"."""
    correlation: float
    durations: Mapping[str, int] | v1.GivenDurations | _kinds.File
    """One outcome to replay: periods by activity id, or a table of ids and durations."""
    include_outcomes: bool
    """Whether to return each draw's own figures, for `draws_frame`."""


def simulate(
    instance: InstanceSource, plan: v1.Result | v1.Plan | None, settings: SimulationSettings
) -> v1.SimulateRequest:
    _requests.check_keywords(settings, SimulationSettings.__annotations__)
    request = v1.SimulateRequest(
        instance=load_instance(instance),
        plan=None if plan is None else plan_of(plan),
        time_limit=_requests.duration(settings.get("time_limit")),
    )
    _requests.add_choice(request, settings.get("payment_events", ()), settings.get("stages", ()))
    durations = settings.get("durations")
    if isinstance(durations, v1.GivenDurations):
        request.durations.CopyFrom(durations)
    elif isinstance(durations, Mapping):
        request.durations.SetInParent()  # No durations at all replay the planned ones.
        periods = {as_text(activity): length for activity, length in durations.items()}
        parse({"periods": periods}, request.durations, "durations")
    plain = ("draws", "seed", "threads", "include_outcomes")
    return parse({name: settings.get(name) for name in plain}, request)


def reading(
    request: v1.SimulateRequest, settings: SimulationSettings
) -> v1.ImportProjectRequest | None:
    """Returns the import that reads what is in a planner's words, if anything is."""
    words: ImportSettings = {}
    if settings.get("spread") is not None:
        words["spread"] = settings["spread"]
    if settings.get("correlation") is not None:
        words["correlation"] = settings["correlation"]
    durations = settings.get("durations")
    if not isinstance(durations, Mapping | v1.GivenDurations | None):
        words["duration_table"] = durations
    return _files.import_project(request.instance, words) if words else None


def take(request: v1.SimulateRequest, read: v1.ImportProjectResponse) -> None:
    """Puts what that import read into the request."""
    if read.instance.HasField("uncertainty"):
        request.instance.uncertainty.CopyFrom(read.instance.uncertainty)
    if read.HasField("durations"):
        request.durations.CopyFrom(read.durations)
