"""Today's build against the latest release, on the work that both can do."""

import math
from collections.abc import Callable
from functools import partial

from bench import product, report
from bench.product import PROBE, RELEASE, Run
from bench.project import Project, WrongAnswerError
from bench.report import percent, seconds, times
from bench.sections.table1 import LIMIT
from bench.settings import Case, Settings, release_probe, table1_sample

Call = Callable[..., Run]
Pair = tuple[Run, Run]

SLOWEST = 1.2


def _race(call: Call, tries: int) -> Pair:
    """Give the release's fastest run and today's. They take turns, so that both meet any noise."""
    runs = [call(probe=probe) for _ in range(tries) for probe in (release_probe(), PROBE)]
    old, new = (min(side, key=lambda run: run.seconds) for side in (runs[::2], runs[1::2]))
    if old.proven and new.proven and not math.isclose(old.client, new.client, rel_tol=1e-7):
        raise WrongAnswerError(f"the release proves {old.client}, and this build {new.client}")
    return old, new


def _time_columns(pairs: list[Pair]) -> report.Row:
    old, new = zip(*pairs, strict=True)
    elapsed = sum(run.seconds for run in new) / sum(run.seconds for run in old)
    cpu = sum(run.cpu_seconds for run in new) / sum(run.cpu_seconds for run in old)
    judged = (report.at_most("", ratio, SLOWEST, times)[1] for ratio in (elapsed, cpu))
    return str(len(pairs)), seconds(sum(run.seconds for run in old)), *judged


TIME_COLUMNS = ("Cases", "The release, in all", "Time now", "CPU time now")


def _proofs(settings: Settings) -> dict[str, list[Call]]:
    step = settings.pick(1, 9)
    drawn = {seed: table1_sample(40, seed) for seed in range(1, 41, step)}
    return {
        "The reference instances": [
            partial(product.solve, case.instance, LIMIT)
            for case in settings.cases("table1")[::step]
        ],
        "Responses to a random set at 40 activities": [
            partial(product.respond, instance, product.random_payment_set(instance, seed), LIMIT)
            for seed, instance in drawn.items()
        ],
        "Responses on real networks of up to 49 activities": [
            partial(product.respond, case.instance, case.answer["pay"], LIMIT)
            for case in settings.cases("real")[::step]
            if "pay" in case.answer
        ],
        "Responses on stages, drafts and valuations": [
            partial(product.respond, case.instance, case.answer.get("pay", []), LIMIT)
            for case in settings.large_cases("responses")[::step]
        ],
    }


def _searches(settings: Settings) -> dict[str, tuple[list[Case], int]]:
    """Give each group of real projects with its budget of payment sets."""
    staged = [c for c in settings.large_cases("responses") if Project(c.instance).basis == "STAGES"]
    groups = {
        "Earned value with a floor": (settings.large_cases("best-known"), 5000),
        "Earned value with rules": (settings.large_cases("rules"), 3000),
        "Stages": (staged, 5000),
    }
    quick = {name: (cases[:1], sets // 10) for name, (cases, sets) in groups.items()}
    return settings.pick(groups, quick)


def _shortfall(case: Case, old: Run, new: Run) -> float:
    return (old.client - new.client) / case.price if old.plan else 0


def against_release(settings: Settings) -> list[str]:
    tries, proof_rows, search_rows = settings.pick(2, 1), [], []
    for what, calls in _proofs(settings).items():
        pairs = [_race(call, tries) for call in calls]
        still_proven = report.count("", (new.proven for old, new in pairs if old.proven))[1]
        proof_rows.append((what, *_time_columns(pairs), still_proven))
    for what, (cases, sets) in _searches(settings).items():
        pairs = [_race(partial(product.solve, c.instance, None, iterations=sets), 1) for c in cases]
        worst = max(_shortfall(case, *pair) for case, pair in zip(cases, pairs, strict=True))
        judged = report.at_most("", worst, 5e-4, percent)[1]
        search_rows.append((f"{what}, {sets:,} sets", *_time_columns(pairs), judged))
    return [
        f"This build and release {RELEASE} take turns on each case. The fastest of {tries} proofs"
        " counts.",
        report.table(("Proofs", *TIME_COLUMNS, "Still proven"), proof_rows),
        "On real projects both take up the same number of payment sets. Under a time limit, even"
        " one build would end on other plans from run to run.",
        report.table(("Searches", *TIME_COLUMNS, "Largest shortfall"), search_rows),
    ]
