"""Proofs of the whole game on instances of the paper's Table 1."""

import math
from itertools import product as combinations
from statistics import mean, median

from bench import product, report
from bench.product import Run
from bench.project import Json, WrongAnswerError
from bench.report import seconds, times
from bench.settings import (
    DEADLINE_FACTORS,
    FLOOR_FACTORS,
    SAMPLE_RULE,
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


def generated(settings: Settings) -> list[str]:
    seeds = settings.pick(10, 1)
    runs = {
        n: [product.solve(instance, LIMIT) for instance in _draw(n, seeds, FLOOR_FACTORS)]
        for n in SIZES
    }
    every, largest = (
        [run for group in runs.values() for run in group],
        [run.seconds for run in runs[40]],
    )

    def summary(activities: int) -> report.Row:
        statuses, elapsed = (
            [run.result["status"] for run in runs[activities]],
            [run.seconds for run in runs[activities]],
        )
        counts = (
            activities,
            len(statuses),
            statuses.count("STATUS_OPTIMAL"),
            statuses.count("STATUS_FLOOR_INFEASIBLE"),
        )
        return [
            *map(str, counts),
            *(seconds(statistic(elapsed)) for statistic in (median, mean, max)),
        ]

    return [
        f"{len(every)} instances of `paysched generate table1-set`, with up to {LIMIT} s each.",
        report.targets(
            report.count("Proven optimal or infeasible", (run.proven for run in every)),
            report.at_most("Median time at 40 activities (a guide)", median(largest), 0.1, seconds),
            report.at_most("Longest time at 40 activities (a guide)", max(largest), 10, seconds),
        ),
        report.table(
            ("Activities", "Instances", "Optimal", "Floor infeasible", "Median", "Mean", "Longest"),
            map(summary, SIZES),
        ),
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
        report.targets(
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
    activities, size = settings.pick((40, 5), (10, 3))
    instances = [table1_sample(activities, seed) for seed in range(1, size + 1)]
    pairs = [
        (product.solve(instance, LIMIT), product.solve(instance, None, "tabu"))
        for instance in instances
    ]
    ratios = [tabu.seconds / auto.seconds if auto.proven else 0 for auto, tabu in pairs]
    rows = [
        (
            str(seed),
            report.time_to_proof(auto.seconds, auto.proven),
            seconds(tabu.seconds),
            times(ratio),
        )
        for seed, ((auto, tabu), ratio) in enumerate(zip(pairs, ratios, strict=True), 1)
    ]
    return [
        f"{size} instances of {activities} activities. {SAMPLE_RULE} Tabu search has the paper's"
        " budget and one thread.",
        report.targets(
            report.at_least(
                "Time of tabu search over time to a proof, median", median(ratios), 300, times
            )
        ),
        report.table(("Seed", "Proof by auto", "Tabu search", "Ratio"), rows),
    ]


def threads(settings: Settings) -> list[str]:
    instances = _draw(40, settings.pick(10, 1), floors=(1,))
    pairs = [
        (product.solve(instance, LIMIT, threads=1), product.solve(instance, LIMIT, threads=2))
        for instance in instances
    ]
    proofs = [(one, two) for one, two in pairs if one.proven and two.proven]
    if not all(
        math.isclose(one.client, two.client, rel_tol=0, abs_tol=TOLERANCE) for one, two in proofs
    ):
        raise WrongAnswerError("one thread and two prove different optima")
    alone, together = sum(one.seconds for one, _ in proofs), sum(two.seconds for _, two in proofs)
    typical = median(one.seconds / two.seconds for one, two in proofs)
    return [
        f"{len(instances)} instances of 40 activities with floor factor 1. The {len(proofs)} that"
        f" were proven both ways took {seconds(alone)} in all on one thread and"
        f" {seconds(together)} on two. The median ratio was {times(typical)}.",
        report.targets(
            report.at_least(
                "Total time on 1 thread over total time on 2", alone / together, 1.7, times
            )
        ),
    ]
