"""Calls to paysched, each in a process of its own. Every plan is checked before it counts."""

import json
import math
import random
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.project import Json, Project, WrongAnswerError

ROOT = Path(__file__).resolve().parent.parent
PAYSCHED = ROOT / "build" / "bench" / "paysched"
PROBE = ROOT / "build" / "bench" / "probe"
THREADS = 2


@dataclass(frozen=True)
class Run:
    result: Json
    seconds: float
    announced: list[tuple[float, float]]
    """The time and client NPV of each plan announced as best."""
    peak_bytes: float

    @property
    def plan(self) -> Json:
        """The plan, which is empty if there is none."""
        plan: Json = self.result.get("plan", {})
        return plan

    @property
    def proven(self) -> bool:
        return self.result.get("stopReason") == "STOP_REASON_PROVEN"

    @property
    def response_proven(self) -> bool:
        return bool(self.plan.get("responseProven"))

    @property
    def client(self) -> float:
        return float(self.plan.get("clientNpv", 0)) if self.plan else -math.inf

    @property
    def contractor(self) -> float:
        return float(self.plan.get("contractorNpv", 0)) if self.plan else -math.inf

    @property
    def first_plan_seconds(self) -> float:
        return self.announced[0][0] if self.announced else math.inf


def solve(
    instance: Json, limit: float | None, algorithm: str = "auto", threads: int = THREADS
) -> Run:
    """Without a time limit, the algorithm gets its default budget."""
    options: Json = {"algorithm": f"ALGORITHM_{algorithm.upper()}", "threads": threads, "seed": 1}
    if limit is not None:
        options["budget"] = {"timeLimit": f"{limit}s"}
    run, project = _probe("solve", {"instance": instance, "options": options}), Project(instance)
    if run.plan and run.contractor < project.floor - 1e-8 * project.price:
        raise WrongAnswerError("the plan is below the contractor's floor")
    return run


def respond(instance: Json, pay: Sequence[str], limit: float) -> Run:
    return _probe(
        "respond",
        {"instance": instance, "paymentEvents": pay, "timeLimit": f"{limit}s", "threads": THREADS},
    )


def generate(kind: str, **flags: float) -> Json:
    arguments = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
    instance: Json = json.loads(subprocess.check_output([PAYSCHED, "generate", kind, *arguments]))
    return instance


def random_payment_set(instance: Json, seed: int) -> list[str]:
    project = Project(instance)
    return random.Random(seed).sample(project.payable, project.payments - 1)


def _probe(call: str, request: Json) -> Run:
    answer = json.loads(subprocess.check_output([PROBE, call], input=json.dumps(request).encode()))
    announced = [(plan["seconds"], plan["clientNpv"]) for plan in answer.get("plans", [])]
    run = Run(answer["result"], answer["seconds"], announced, answer.get("peakBytes", math.nan))
    if run.plan:
        Project(request["instance"]).check_plan(run.plan)
    return run
