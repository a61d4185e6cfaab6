"""Builds the requests about searches from keyword arguments, for both APIs."""

from __future__ import annotations

import json
import math
import reprlib
import uuid
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any, Literal, TypeAlias, TypedDict

from google.protobuf.duration_pb2 import Duration

from paysched import v1
from paysched._catalogue import KEYWORD_OF_FLAG, TERMS
from paysched._errors import Violation, invalid
from paysched._instance import InstanceSource, load_instance
from paysched._messages import enum_value, parse, suggestion
from paysched._settings import named_work
from paysched._slips import plan_of

Seconds: TypeAlias = float | timedelta
Labels: TypeAlias = Mapping[str, str] | None
Stages: TypeAlias = Iterable[v1.Stage | Mapping[str, Any]]
SweepTerm: TypeAlias = Literal["deadline", "floor", "payments"]
State: TypeAlias = Literal["queued", "running", "finished", "cancelled", "failed"]

_LONGEST_DURATION = 315_576_000_000  # The most seconds that a protobuf Duration holds.


class Limits(TypedDict, total=False):
    """The fields of v1.Budget. Each is a total since the run began."""

    iterations: int | None
    time_limit: Seconds | None
    no_improvement: int | None


class Options(Limits, total=False):
    """The fields of v1.SolveOptions."""

    algorithm: Literal["auto", "tabu", "msii", "random"] | v1.Algorithm.ValueType
    seed: int
    threads: int


def check_keywords(given: Mapping[str, object], known: Iterable[str]) -> None:
    known = list(known)
    for name, value in given.items():
        if name not in known:
            raise TypeError(f"unexpected keyword argument {name!r}{_hint(name, value, known)}")


def _hint(name: str, value: object, known: list[str]) -> str:
    term = name if name in TERMS else KEYWORD_OF_FLAG.get(name)
    if term is None:
        return suggestion(name, known)
    written = f"{term}={json.dumps(value) if isinstance(value, str) else reprlib.repr(value)}"
    if term in known:
        return f": write {written}"
    return f": terms belong to the instance, so write client.import_project(file, {written})"


def duration(limit: Seconds | None) -> Duration | None:
    if limit is None:
        return None
    seconds = limit.total_seconds() if isinstance(limit, timedelta) else limit
    if isinstance(seconds, str) or math.isnan(seconds) or abs(seconds) > _LONGEST_DURATION:
        raise invalid(Violation("time_limit", f"must be seconds or a timedelta, not {limit!r}"))
    message = Duration()
    message.FromNanoseconds(round(seconds * 1e9))
    return message


def budget(limits: Limits, known: Iterable[str] = Limits.__annotations__) -> v1.Budget:
    check_keywords(limits, known)
    counts = {name: limits.get(name) for name in ("iterations", "no_improvement")}
    return parse(counts, v1.Budget(time_limit=duration(limits.get("time_limit"))))


def solve_options(options: Options) -> v1.SolveOptions:
    message = v1.SolveOptions(
        algorithm=enum_value(v1.Algorithm, "ALGORITHM_", options.get("algorithm", 0), "algorithm"),
        budget=budget(options, Options.__annotations__),
    )
    return parse({"seed": options.get("seed"), "threads": options.get("threads")}, message)


def solve(instance: InstanceSource, options: Options, labels: Labels) -> v1.SolveRequest:
    return v1.SolveRequest(
        instance=load_instance(instance), options=solve_options(options), labels=labels
    )


def create_run(
    instance: InstanceSource, options: Options, labels: Labels, idempotency_key: str | None
) -> v1.CreateRunRequest:
    return v1.CreateRunRequest(
        instance=load_instance(instance),
        options=solve_options(options),
        labels=labels,
        idempotency_key=idempotency_key or str(uuid.uuid4()),
    )


def list_runs(states: State | Iterable[State], labels: Labels) -> v1.ListRunsRequest:
    names = [states] if isinstance(states, str) else states
    return v1.ListRunsRequest(
        states=[enum_value(v1.RunState, "RUN_STATE_", name, "states") for name in names],
        labels=labels,
    )


def respond(
    instance: InstanceSource,
    events: Iterable[str | int],
    stages: Stages,
    time_limit: Seconds | None,
    threads: int,
) -> v1.RespondRequest:
    request = v1.RespondRequest(
        instance=load_instance(instance), time_limit=duration(time_limit), threads=threads
    )
    add_choice(request, events, stages)
    return request


def add_choice(
    request: v1.RespondRequest | v1.SimulateRequest, events: Iterable[str | int], stages: Stages
) -> None:
    """Sets the payment events or the stages that the client has chosen."""
    if isinstance(events, str):
        raise TypeError("payment_events must be a list of events, not one string")
    events = list(events)
    if any(isinstance(event, v1.Stage | Mapping) for event in events):
        raise TypeError("stages are not payment events: write stages=[...]")
    request.payment_events.extend(map(str, events))
    parse({"stages": [named_work(stage) for stage in stages]}, request)


def sweep(
    instance: InstanceSource, term: SweepTerm, values: Iterable[float], options: Options
) -> v1.SweepRequest:
    return v1.SweepRequest(
        instance=load_instance(instance),
        parameter=enum_value(v1.SweepParameter, "SWEEP_PARAMETER_", term, "term"),
        values=map(float, values),
        options=solve_options(options),
    )


def frontier(instance: InstanceSource, options: Options) -> v1.FrontierRequest:
    return v1.FrontierRequest(instance=load_instance(instance), options=solve_options(options))


def compare(
    instance: InstanceSource, start: v1.Result | v1.Plan | None, options: Options
) -> v1.CompareRequest:
    return v1.CompareRequest(
        instance=load_instance(instance),
        options=solve_options(options),
        start=None if start is None else plan_of(start),
    )
