"""The paper's Table 2, measured against the proven optimum."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import mean

from bench import product, report
from bench.product import Run
from bench.project import Json, WrongAnswerError, payment_set
from bench.report import seconds
from bench.settings import Settings, table1_sample

HEURISTICS = ("tabu", "msii", "random")
LIMIT = 60
TOLERANCE = 1e-5

# As printed: AR1, MR1 (contractor), AR2 and MR2 (client) in percent, then AT and MT in seconds.
PRINTED = {
    (10, "tabu"): (0.35, 1.14, 0.14, 0.66, 0.56, 1.37),
    (10, "msii"): (0.67, 1.59, 0.93, 2.22, 0.33, 0.87),
    (10, "random"): (2.12, 5.37, 3.32, 5.97, 0.14, 0.27),
    (20, "tabu"): (0.17, 0.56, 0.05, 0.21, 5.87, 9.11),
    (20, "msii"): (1.93, 4.35, 2.83, 4.37, 2.44, 6.16),
    (20, "random"): (7.76, 13.26, 7.96, 14.16, 1.32, 2.71),
    (30, "tabu"): (0.09, 0.32, 0.01, 0.03, 33.44, 54.62),
    (30, "msii"): (5.80, 11.67, 6.27, 13.91, 17.25, 25.67),
    (30, "random"): (17.21, 31.44, 19.46, 33.30, 9.28, 15.09),
    (40, "tabu"): (0.03, 0.10, 0.00, 0.01, 86.03, 123.01),
    (40, "msii"): (13.16, 22.32, 15.06, 26.12, 56.83, 84.43),
    (40, "random"): (36.87, 54.23, 38.67, 58.33, 23.60, 35.78),
}


@dataclass(frozen=True)
class Trial:
    optimum: float
    claimed: Run
    true: Run | None
    """The contractor's proven response to the plan's payment set, if there is a plan."""


def compare(settings: Settings) -> list[str]:
    sizes = settings.pick({10: 8, 20: 4, 30: 2, 40: 2}, {10: 2})
    samples = {activities: _sample(activities, size) for activities, size in sizes.items()}
    # The longest runs go first, so that both cores stay busy to the end.
    with ThreadPoolExecutor(product.THREADS) as pool:
        pending = {
            (activities, algorithm): [
                pool.submit(product.solve, instance, None, algorithm, 1)
                for instance, _ in samples[activities]
            ]
            for activities in reversed(sizes)
            for algorithm in reversed(HEURISTICS)
        }

    rows, means = [], []
    for activities, sample in samples.items():
        for algorithm in (*HEURISTICS, "auto"):
            key = activities, algorithm
            runs = (
                [future.result() for future in pending[key]]
                if key in pending
                else [auto for _, auto in sample]
            )
            trials = [
                _judge(instance, auto.client, run)
                for (instance, auto), run in zip(sample, runs, strict=True)
            ]
            rows.append(
                [str(activities), algorithm, *_measured(trials), *_printed(PRINTED.get(key))]
            )
            if key in PRINTED:
                means.append(
                    [str(activities), algorithm, *_means(trials), f"{PRINTED[key][2]:.2f}%"]
                )
    counts = ", ".join(f"{size} of {activities}" for activities, size in sizes.items())
    header = ["Activities", "Algorithm", "Plans", "Truly optimal", "Claims above the optimum"]
    header += [
        "Client, claimed",
        "Client, true",
        "Contractor",
        "Time",
        "Paper: client",
        "Paper: contractor",
        "Paper: time",
    ]
    return [
        f"One run of each algorithm, with the paper's budget, on {counts} activities.",
        report.table(
            ("Activities", "Algorithm", "Plans", "Claimed", "True", "Time", "Paper"), means
        ),
        report.cases(header, rows),
    ]


def _sample(activities: int, size: int) -> list[tuple[Json, Run]]:
    sample: list[tuple[Json, Run]] = []
    seed = 0
    while len(sample) < size:
        seed += 1
        instance = table1_sample(activities, seed)
        auto = product.solve(instance, LIMIT)
        if not auto.proven:
            raise WrongAnswerError(f"{instance['name']} has no proven optimum to measure against")
        if auto.plan:
            sample.append((instance, auto))
    return sample


def _judge(instance: Json, optimum: float, run: Run) -> Trial:
    true = product.respond(instance, payment_set(run.plan), LIMIT) if run.plan else None
    if true and (
        not true.response_proven
        or true.client > optimum + TOLERANCE
        or true.contractor < run.contractor - TOLERANCE
    ):
        raise WrongAnswerError(
            f"a response on {instance['name']} is unproven, or contradicts a proof"
        )
    return Trial(optimum, run, true)


def _measured(trials: list[Trial]) -> list[str]:
    planned = [(trial.optimum, trial.claimed, trial.true) for trial in trials if trial.true]
    elapsed = [trial.claimed.seconds for trial in trials]
    return [
        f"{len(planned)} of {len(trials)}",
        str(sum(true.client >= optimum - TOLERANCE for optimum, _, true in planned)),
        str(sum(claimed.client > optimum + TOLERANCE for optimum, claimed, _ in planned)),
        _deviations([(optimum, claimed.client) for optimum, claimed, _ in planned]),
        _deviations([(optimum, true.client) for optimum, _, true in planned]),
        _deviations([(true.contractor, claimed.contractor) for _, claimed, true in planned]),
        f"{seconds(mean(elapsed))} / {seconds(max(elapsed))}",
    ]


def _means(trials: list[Trial]) -> list[str]:
    planned, _, _, claimed, true, _, elapsed = _measured(trials)
    return [planned, *(pair.partition(" / ")[0] for pair in (claimed, true, elapsed))]


def _deviations(pairs: list[tuple[float, float]]) -> str:
    """Give the mean shortfall from the best, and the one furthest from 0."""
    shortfalls = [(best - reached) / abs(best) for best, reached in pairs]
    if not shortfalls:
        return "n/a"
    return " / ".join(
        report.percent(share, 2) for share in (mean(shortfalls), max(shortfalls, key=abs))
    )


def _printed(figures: tuple[float, ...] | None) -> list[str]:
    if figures is None:
        return ["n/a"] * 3
    return [
        form.format(*figures)
        for form in ("{2:.2f}% / {3:.2f}%", "{0:.2f}% / {1:.2f}%", "{4:.2f} s / {5:.2f} s")
    ]
