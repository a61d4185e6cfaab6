"""One response on stages, milestones and valuations, with one mode an activity."""

import math
from dataclasses import dataclass
from statistics import median

from bench import peers, product, report
from bench.peers import Answer
from bench.product import Run
from bench.project import Json, Project
from bench.report import mebibytes, time_to_proof, times
from bench.sections.responses import require_agreement
from bench.settings import Case, Settings, with_terms

LIMIT = 20
TRIES = 3
MOST_FOR_HIGHS = 450
"""Activities. Beyond them, HiGHS is not tried on valuations."""
BASES = ("STAGES", "MILESTONES", "COMPLETED_WORK", "MEASURED_WORK")


@dataclass(frozen=True)
class Race:
    case: Case
    basis: str
    ours: Run
    flow: Answer
    highs: Answer | None

    @property
    def speed_up(self) -> float:
        fastest = min(answer.seconds for answer in (self.flow, self.highs) if answer)
        return fastest / self.ours.seconds if self.ours.response_proven else 0

    @property
    def as_listed(self) -> bool:
        off = abs(self.ours.contractor - self.case.answer["contractorNpv"])
        return self.ours.response_proven and bool(off <= 1e-4 + 1e-8 * self.case.price)

    def row(self) -> report.Row:
        return (
            self.case.name,
            f"{self.case.activities:,}",
            _words(self.basis),
            time_to_proof(self.ours.seconds, self.ours.response_proven),
            report.seconds(self.flow.seconds),
            time_to_proof(self.highs.seconds, self.highs.proven) if self.highs else "not tried",
            times(self.speed_up),
        )


def _words(basis: str) -> str:
    return basis.lower().replace("_", " ")


def _race(case: Case) -> Race:
    instance, pay, basis = case.instance, case.answer.get("pay", []), Project(case.instance).basis
    tries = TRIES if case.activities <= MOST_FOR_HIGHS else 1
    ours = min((product.respond(instance, pay, LIMIT) for _ in range(tries)), key=_seconds)
    flow = peers.respond("maximum flow", "closure", instance, pay, math.inf, tries)
    limit, highs = max(0.5, 2 * flow.seconds), None
    if basis in BASES[:2]:
        highs = peers.respond("HiGHS", "weights", instance, pay, limit, tries)
    elif case.activities <= MOST_FOR_HIGHS:
        highs = peers.respond("HiGHS", "closure", instance, pay, limit, tries)
    for answer in filter(None, (flow, highs)):
        require_agreement(instance, ours, answer)
    return Race(case, basis, ours, flow, highs)


def _seconds(run: Run) -> float:
    return run.seconds


def against_peers(settings: Settings) -> list[str]:
    cases = settings.large_cases("responses")
    races = [_race(case) for case in settings.pick(cases, cases[::5])]
    gated = [race.speed_up for race in races if race.basis in BASES[:2]]
    valued = [race.speed_up for race in races if race.basis in BASES[2:]]
    small = [race.ours.seconds for race in races if race.case.activities <= MOST_FOR_HIGHS]
    header = ("Project", "Activities", "Basis", "paysched", "Maximum flow", "HiGHS", "Speed-up")
    return [
        f"{len({race.case.name for race in races})} real networks of up to"
        f" {max(race.case.activities for race in races):,} activities, each on four bases. The"
        " speed-up is over the faster of maximum flow and HiGHS, which has twice the flow's time"
        f" and at least 0.5 s. Up to {MOST_FOR_HIGHS} activities, the fastest of {TRIES} counts.",
        report.figures(
            report.count("Proven, and equal to the listed NPV", (r.as_listed for r in races)),
            (f"Longest time up to {MOST_FOR_HIGHS} activities", report.seconds(max(small))),
            ("Longest time of all", report.seconds(max(race.ours.seconds for race in races))),
            ("Speed-up on stages and milestones, median", times(median(gated))),
            report.at_least("Speed-up on stages and milestones, least", min(gated), 10, times),
            ("Speed-up on valuations, median", times(median(valued))),
            report.at_least("Speed-up on valuations, least", min(valued), 1, times),
        ),
        report.cases(header, (race.row() for race in races)),
    ]


def on_each_basis(instance: Json, pay: list[str]) -> list[tuple[Json, list[str]]]:
    """Give an instance on stages and its cuts, then a draft of those stages, then valuations."""
    project = Project(instance)
    draft = [
        {
            "events": [a.head for a in stage],
            "amount": project.progress_ratio * sum(a.value for a in stage),
        }
        for stage in project.stages(pay)
        if stage
    ]
    months: Json = {"valuationTimes": list(range(22, project.deadline + 22, 22))}
    given: list[Json] = [{"milestones": draft}, months, months]
    return [(instance, pay)] + [
        (with_terms(instance, basis=f"PAYMENT_BASIS_{basis}", **terms), [])
        for basis, terms in zip(BASES[1:], given, strict=True)
    ]


def memory(settings: Settings) -> list[str]:
    activities, periods = settings.pick((20_000, 2000), (2000, 600))
    drawn = product.generate("project", activities=activities, modes=1, periods=periods, seed=1)
    staged = product.convert(drawn, "--contract=typical")
    cases = on_each_basis(staged, product.random_payment_set(staged, 1))
    runs = [product.respond(instance, pay, LIMIT) for instance, pay in cases]
    return [
        f"A generated project of {activities:,} activities and {periods:,} periods under the"
        " typical terms, on the same four bases.",
        report.figures(
            report.count("Proven", (run.response_proven for run in runs)),
            ("Longest time", report.seconds(max(run.seconds for run in runs))),
            report.at_most("Peak memory", max(run.peak_bytes for run in runs), 2**30, mebibytes),
        ),
    ]
