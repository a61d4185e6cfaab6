"""Simulations by paysched, and the contracts that the benchmarks simulate."""

import csv
import json
import subprocess
from pathlib import Path

from bench.product import ROOT, THREADS
from bench.project import Json, Project, WrongAnswerError

PROBE = ROOT / "build" / "bench" / "risk-probe"
MONTH = 22


def simulate(instance: Json, **fields: object) -> tuple[Json, float]:
    """Return the simulation and its seconds. The fields are those of SimulateRequest."""
    answer = _call("simulate", {"instance": instance, "threads": THREADS} | fields)
    if answer["simulation"]["stopReason"] != "STOP_REASON_ITERATION_LIMIT":
        raise WrongAnswerError("the simulation ran out of time")
    return answer["simulation"], answer["seconds"]


def time_draws(contract: Json, draws: int, threads: int) -> Json:
    return _call("draw", {"instance": contract, "draws": draws, "threads": threads})


def _call(call: str, request: Json) -> Json:
    output = subprocess.check_output([PROBE, call], input=json.dumps(request).encode())
    answer: Json = json.loads(output)
    return answer


def monthly(instance: Json) -> Json:
    times = list(range(MONTH, Project(instance).deadline + MONTH, MONTH))
    return _on_basis(instance, "MEASURED_WORK", valuationTimes=times)


def drafted(instance: Json, stages: list[Json]) -> Json:
    """Make a contract of stages with amounts, on a project in precedence form."""
    milestones = [
        {
            "packages": stage.get("packages", []),
            "events": [f"{activity}.finish" for activity in stage.get("activities", [])],
            "amount": stage["amount"],
        }
        for stage in stages
    ]
    return _on_basis(instance, "MILESTONES", milestones=milestones)


def _on_basis(instance: Json, basis: str, **terms: object) -> Json:
    of_other_bases = ("milestones", "valuationTimes", "payableEvents", "maxDeliverables")
    kept = {name: value for name, value in instance["terms"].items() if name not in of_other_bases}
    return instance | {"terms": kept | {"basis": f"PAYMENT_BASIS_{basis}"} | terms}


def tracked_durations(table: Path) -> dict[str, int]:
    with table.open(encoding="utf-8", newline="") as lines:
        _header, *rows = csv.reader(lines)
    return {activity: int(days) for activity, days in rows}
