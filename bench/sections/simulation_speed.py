"""How fast outcomes are drawn, scheduled and valued, against NumPy and an open package."""

import time
from dataclasses import dataclass

from bench import product, report, simulations
from bench.peers import numpy_simulation, trueppm
from bench.project import Json, Project, WrongAnswerError
from bench.report import figure, times
from bench.settings import Settings

PROJECTS = ("harbour-pointe", "C2013-04", "C2012-08", "hotel")
DRAWS = 10_000
OUR_OUTCOMES = 100_000_000
"""Activities times draws. On fewer, paysched is done too soon to time it."""
STAGES = 7


@dataclass(frozen=True)
class Race:
    """Times are in nanoseconds for each activity and draw."""

    activities: int
    way: str
    one_thread: float
    two_threads: float
    with_funding: float
    numpy: float
    call_seconds: float

    @property
    def speed_up(self) -> float:
        return self.numpy / self.one_thread

    @property
    def scaling(self) -> float:
        return self.one_thread / self.two_threads


def _even_stages(instance: Json) -> Json:
    """Cut the planned order into equal parts, and name the last four activities of each."""
    project = Project(instance)
    order = sorted(project.activities, key=lambda a: project.baseline[a.head])
    size = len(order) // (STAGES + 1)
    parts = [order[k * size : (k + 1) * size] for k in range(STAGES)]
    stages: list[Json] = [
        {
            "activities": [a.id for a in part[-4:]],
            "amount": project.progress_ratio * sum(a.value for a in part),
        }
        for part in parts
    ]
    return simulations.drafted(instance, stages)


def _race(contract: Json, way: str, tries: int) -> Race:
    activities, baseline = len(contract["activities"]), numpy_simulation.Contract(contract)
    draws = OUR_OUTCOMES // activities
    alone, paired, numpy_seconds = [], [], []
    for _ in range(tries):
        alone.append(simulations.time_draws(contract, draws, 1))
        paired.append(simulations.time_draws(contract, draws, 2))
        began = time.perf_counter()
        npvs = baseline.simulate({}, DRAWS, seed=1).contractor
        numpy_seconds.append(time.perf_counter() - began)

    error = npvs.std() * (1 / DRAWS + 1 / draws) ** 0.5
    if abs(alone[0]["contractorNpv"] - npvs.mean()) > 5 * error:
        raise WrongAnswerError(f"the mean is {alone[0]['contractorNpv']}, not {npvs.mean()}")

    def fastest(runs: list[Json], field: str) -> float:
        return float(min(run[field] for run in runs)) * 1e9 / (draws * activities)

    return Race(
        activities,
        way,
        one_thread=fastest(alone, "seconds"),
        two_threads=fastest(paired, "seconds"),
        with_funding=fastest(alone, "secondsWithFunding"),
        numpy=min(numpy_seconds) * 1e9 / (DRAWS * activities),
        call_seconds=simulations.simulate(contract)[1],
    )


def against_peers(settings: Settings) -> list[str]:
    tries, races, rows = settings.pick(5, 1), [], []
    for name in settings.pick(PROJECTS, PROJECTS[:1]):
        project = {"activities": settings.large(name)["activities"]}
        instance = product.convert(project, "--contract=typical")
        monthly = _race(simulations.monthly(instance), "monthly", tries)
        staged = _race(_even_stages(instance), "stages", tries)
        package_seconds = min(trueppm.seconds_for(instance, DRAWS) for _ in range(min(tries, 2)))
        package = package_seconds * 1e9 / (DRAWS * monthly.activities)
        races += [monthly, staged]
        rows += [_row(monthly, package), _row(staged, package)]

    header = ("Activities", "Paid", "paysched", "With funding", "NumPy", "trueppm", "Whole call")
    return [
        "Real networks under the typical terms, paid monthly or in stages. Times are nanoseconds"
        f" for each activity and draw on one thread, the fastest of {tries}. paysched and a NumPy"
        f" baseline, vectorised over {DRAWS:,} draws, find the finish and both NPVs. A simulation"
        " also finds each draw's peak funding and exposure, which the baseline does not."
        " trueppm-scheduler finds only the finish, from three-point estimates. The whole call"
        f" includes the response, the targets and {DRAWS:,} draws, on two threads.",
        report.figures(
            report.at_least("Against NumPy, least", min(r.speed_up for r in races), 10, times),
            report.at_least(
                "Two threads against one, least", min(r.scaling for r in races), 1.8, times
            ),
        ),
        report.table(header, rows),
    ]


def _row(race: Race, package: float) -> report.Row:
    return (
        f"{race.activities:,}",
        race.way,
        *map(figure, (race.one_thread, race.with_funding, race.numpy, package)),
        report.seconds(race.call_seconds),
    )
