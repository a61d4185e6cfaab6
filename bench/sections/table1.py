"""Proofs of the whole game on instances of the paper's Table 1."""

import math
from functools import partial
from itertools import product as combinations
from statistics import mean, median

from bench import product, report
from bench.product import Run
from bench.project import Json, WrongAnswerError
from bench.report import seconds, times
from bench.settings import (
    DEADLINE_FACTORS,
    FLOOR_FACTORS,
    SIZES,
    Case,
    Settings,
    table1_sample,
)

LIMIT = 60
TOLERANCE = 1e-5


def _draw(activities: int, seeds: int, floors: tuple[float, ...]) -> list[Json]:
    return [
        product.generate(
            "table1", activities=activities, seed=seed, deadline_factor=deadline, floor_factor=floor
        )
        for seed, deadline, floor in combinations(range(1, seeds + 1), DEADLINE_FACTORS, floors)
    ]


PROOF_COLUMNS = ("Instances", "Optimal", "Floor infeasible", "Median", "Mean", "Longest")


def proofs(runs: list[Run]) -> report.Row:
    statuses, elapsed = [run.result["status"] for run in runs], [run.seconds for run in runs]
    return [
        str(len(runs)),
        *(str(statuses.count(f"STATUS_{status}")) for status in ("OPTIMAL", "FLOOR_INFEASIBLE")),
        *(seconds(statistic(elapsed)) for statistic in (median, mean, max)),
    ]


def generated(settings: Settings) -> list[str]:
    seeds = settings.pick(10, 1)
    runs = {
        n: [product.solve(instance, LIMIT) for instance in _draw(n, seeds, FLOOR_FACTORS)]
        for n in SIZES
    }
    every = [run for group in runs.values() for run in group]
    return [
        f"{len(every)} instances of `paysched generate table1-set`, with up to {LIMIT} s each."
        f" Proven optimal or infeasible: {report.count('', (run.proven for run in every))[1]}.",
        report.table(("Activities", *PROOF_COLUMNS), ([str(n), *proofs(runs[n])] for n in SIZES)),
    ]


def reference(settings: Settings) -> list[str]:
    cases = settings.cases("table1")[:: settings.pick(1, 10)]
    runs = [(case, product.solve(case.instance, LIMIT)) for case in cases]
    solvable = [(case.answer["clientNpv"], run) for case, run in runs if "clientNpv" in case.answer]

    def agrees(case: Case, run: Run) -> bool:
        same_npv = math.isclose(
            run.client, case.answer.get("clientNpv", -math.inf), rel_tol=0, abs_tol=TOLERANCE
        )
        return same_npv and run.result["status"] == case.answer["status"]

    def reaches(optimum: float, run: Run) -> bool:
        return any(at <= 2 and abs(client - optimum) <= TOLERANCE for at, client in run.announced)

    return [
        f"{len(cases)} reference instances of the same kind, whose optima come from another exact"
        " solver.",
        report.figures(
            report.count("Proven optimal or infeasible", (run.proven for _, run in runs)),
            report.count(
                f"Same status, and client NPV within {TOLERANCE:.5f}",
                (agrees(*pair) for pair in runs),
            ),
            report.count("Optimum announced within 2 s", (reaches(*pair) for pair in solvable), 98),
            report.count(
                "No plan announced above the optimum",
                (
                    all(client <= optimum + TOLERANCE for _, client in run.announced)
                    for optimum, run in solvable
                ),
            ),
        ),
    ]


def against_tabu(settings: Settings) -> list[str]:
    sizes, seeds = settings.pick((SIZES, 5), ((10,), 2))

    def race(activities: int, seed: int) -> tuple[Run, Run]:
        instance = table1_sample(activities, seed)
        return product.solve(instance, LIMIT, threads=1), product.solve(instance, None, "tabu", 1)

    # The longest runs go first, so that both cores stay busy to the end.
    keys = list(combinations(reversed(sizes), range(1, seeds + 1)))
    races = dict(zip(keys, product.side_by_side(partial(race, *key) for key in keys), strict=True))

    def summary(label: str, pairs: list[tuple[Run, Run]]) -> report.Row:
        ratios = [tabu.seconds / auto.seconds if auto.proven else 0 for auto, tabu in pairs]
        return (
            label,
            f"{sum(auto.proven for auto, _ in pairs)} of {len(pairs)}",
            str(sum(auto.proven and not auto.plan for auto, _ in pairs)),
            seconds(median(auto.seconds for auto, _ in pairs)),
            seconds(median(tabu.seconds for _, tabu in pairs)),
            times(median(ratios)),
            f"{times(min(ratios))} to {times(max(ratios))}",
        )

    rows = [summary(str(n), [races[key] for key in keys if key[0] == n]) for n in sizes]
    header = ("Activities", "Proven by auto", "Of those, infeasible", "Auto, median")
    overall = summary("All", list(races.values()))
    return [
        f"On {len(keys)} Table 1 instances and one thread, the paper's tabu search took a median of"
        f" {overall[-2]} as long to spend its budget as `auto` took for a proof. The range was"
        f" {overall[-1]}.",
        report.cases(
            (*header, "Tabu search, median", "Ratio, median", "Ratio, range"), [*rows, overall]
        ),
    ]


def threads(settings: Settings) -> list[str]:
    instances = _draw(40, settings.pick(10, 1), floors=(1,))
    pairs = [
        (product.solve(instance, LIMIT, threads=1), product.solve(instance, LIMIT, threads=2))
        for instance in instances
    ]
    both = [(one, two) for one, two in pairs if one.proven and two.proven]
    if not all(
        math.isclose(one.client, two.client, rel_tol=0, abs_tol=TOLERANCE) for one, two in both
    ):
        raise WrongAnswerError("one thread and two prove different optima")
    alone, together = sum(one.seconds for one, _ in both), sum(two.seconds for _, two in both)
    speed_up = report.at_least("", alone / together, 1.7, times)[1]
    return [
        f"Total time of {len(both)} proofs at 40 activities on one thread, over that on two:"
        f" {speed_up}."
    ]
