"""Calls to paysched, each in a process of its own. Every plan is checked before it counts."""

import json
import math
import os
import random
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from bench.ledger import check_plan
from bench.project import Json, Project, WrongAnswerError

ROOT = Path(__file__).resolve().parent.parent
PAYSCHED = ROOT / "build" / "bench" / "paysched"
PROBE = ROOT / "build" / "bench" / "probe"
RELEASE = "03ef383"
RELEASE_PROBE = ROOT / "build" / "bench" / "release-probe"
THREADS = 2

T = TypeVar("T")


@dataclass(frozen=True)
class Run:
    result: Json
    seconds: float
    cpu_seconds: float
    announced: list[tuple[float, float]]
    """The time and client NPV of each plan announced as best."""
    peak_bytes: float
    misses: Sequence[str] = ()
    """The floor and the rules that the plan misses, by our own evaluation."""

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
    instance: Json,
    limit: float | None,
    algorithm: str = "auto",
    threads: int = THREADS,
    seed: int = 1,
    probe: Path = PROBE,
    iterations: int | None = None,
) -> Run:
    """Without a time limit or iterations, the algorithm gets its default budget."""
    options: Json = {"algorithm": f"ALGORITHM_{algorithm.upper()}", "threads": threads}
    if limit is not None:
        options["budget"] = {"timeLimit": f"{limit}s"}
    elif iterations is not None:
        options["budget"] = {"iterations": iterations}
    run = _run(probe, "solve", {"instance": instance, "options": options | {"seed": seed}})
    if run.misses:
        raise WrongAnswerError(f"the plan misses {run.misses}")
    return run


def respond(instance: Json, pay: Sequence[str], limit: float, probe: Path = PROBE) -> Run:
    request = {"instance": instance, "paymentEvents": pay, "timeLimit": f"{limit}s"}
    return _run(probe, "respond", request | {"threads": THREADS})


def frontier(instance: Json, limit: float) -> list[Json]:
    options = {"threads": THREADS, "seed": 1, "budget": {"timeLimit": f"{limit}s"}}
    answer = _call(PROBE, "frontier", {"instance": instance, "options": options})
    plans: list[Json] = answer["result"].get("plans", [])
    project = Project(instance)
    if any(check_plan(project, plan) for plan in plans):
        raise WrongAnswerError("a plan of the frontier misses the floor or a rule")
    return plans


def side_by_side(jobs: Iterable[Callable[[], T]]) -> list[T]:
    """Run jobs of one thread each, as many at once as a solver otherwise has threads."""
    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(lambda job: job(), jobs))


@dataclass(frozen=True)
class Finished:
    stdout: bytes
    seconds: float
    peak_bytes: float

    def json(self) -> Json:
        printed: Json = json.loads(self.stdout)
        return printed


def command(*arguments: str | Path) -> Finished:
    """Run the command line from start to exit. Nothing that it prints is checked."""
    line = [str(argument) for argument in (PAYSCHED, *arguments)]
    began = time.perf_counter()
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        assert process.stdout
        stdout = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, line, stdout)
    return Finished(stdout, time.perf_counter() - began, usage.ru_maxrss * 1024)


def convert(instance: Json, *flags: str) -> Json:
    done = subprocess.run(
        [str(PAYSCHED), "convert", "-", *flags],
        input=json.dumps(instance).encode(),
        capture_output=True,
        check=True,
    )
    converted: Json = json.loads(done.stdout)
    return converted


def generate(kind: str, **flags: float) -> Json:
    arguments = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
    instance: Json = json.loads(subprocess.check_output([PAYSCHED, "generate", kind, *arguments]))
    return instance


def random_payment_set(instance: Json, seed: int) -> list[str]:
    project = Project(instance)
    return random.Random(seed).sample(project.payable, project.payments - 1)


def _call(probe: Path, call: str, request: Json) -> Json:
    output = subprocess.check_output([probe, call], input=json.dumps(request).encode())
    answer: Json = json.loads(output)
    return answer


def _run(probe: Path, call: str, request: Json) -> Run:
    answer = _call(probe, call, request)
    result = answer["result"]
    announced = [(plan["seconds"], plan["clientNpv"]) for plan in answer.get("plans", [])]
    misses = check_plan(Project(request["instance"]), result["plan"]) if "plan" in result else []
    peak_bytes = answer.get("peakBytes", math.nan)
    return Run(result, answer["seconds"], answer["cpuSeconds"], announced, peak_bytes, misses)
