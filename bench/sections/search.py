"""The search on real networks, on the paper's basis, where no proof is in reach."""

import math
from dataclasses import dataclass
from statistics import mean, median

from bench import product, report
from bench.product import Run
from bench.project import payment_set
from bench.report import percent, seconds
from bench.settings import Case, Settings


@dataclass
class Trial:
    case: Case
    seed: int
    run: Run
    verified: Run
    """The run, or a further response that is better for the contractor or proven."""

    @classmethod
    def of(cls, case: Case, seed: int, limit: float) -> "Trial":
        run = product.solve(case.instance, limit, seed=seed)
        return cls(case, seed, run, run)

    @property
    def doubt(self) -> float:
        """How much more the contractor may get, as a share of the price."""
        plan = self.verified.plan
        if not plan or self.verified.response_proven:
            return 0
        bound: float = plan.get("contractorBound", math.inf)
        return (bound - self.verified.contractor) / self.case.price

    def verify(self, limit: float) -> None:
        if self.doubt:
            further = product.respond(self.case.instance, payment_set(self.run.plan), limit)
            if further.response_proven or further.contractor > self.verified.contractor:
                self.verified = further

    def below_listed(self, client: float) -> float:
        return float(self.case.answer["clientNpv"] - client) / self.case.price

    @property
    def shortfall(self) -> float:
        return self.below_listed(self.verified.client)

    @property
    def overstated(self) -> float:
        return (self.run.client - self.verified.client) / self.case.price if self.run.plan else 0

    @property
    def holds(self) -> bool:
        return bool(self.run.plan) and not self.verified.misses

    def row(self) -> report.Row:
        proof = "by a further respond" if self.verified.response_proven else "no"
        return (
            self.case.name,
            str(self.case.activities),
            str(self.seed),
            percent(self.shortfall),
            percent(self.overstated),
            "yes" if self.run.response_proven else proof,
            f"{self.run.result.get('iterations', 0):,}",
        )


HEADER = ("Project", "Activities", "Seed", "Shortfall", "Overstated by", "Response proven", "Sets")


def best_known(settings: Settings) -> list[str]:
    cases = settings.large_cases("best-known")
    cases, seeds, limit = settings.pick((cases, (1, 2), 10.0), (cases[:2], (1,), 1.0))
    brief, thorough, most_doubted = settings.pick((3, 60, 2), (1, 2, 1))
    trials = [Trial.of(case, seed, limit) for case in cases for seed in seeds]
    for trial in trials:
        trial.verify(brief)
    for trial in sorted(trials, key=lambda trial: -trial.doubt)[:most_doubted]:
        trial.verify(thorough)
    flattery = max(_frontier_above_solve(trial, limit) for trial in trials[:: 2 * len(seeds)])
    shortfalls = [trial.shortfall for trial in trials]
    return [
        f"{len(cases)} real networks with 12 payments and a floor, for {seconds(limit)} on"
        f" {len(seeds)} seeds. An unproven response then gets a further `respond` of {brief} s, and"
        f" the {most_doubted} most doubtful get {thorough} s. The shortfall is from the reference"
        " data's best known plans.",
        report.figures(
            report.at_most("Largest shortfall", max(shortfalls), 5e-4, percent),
            report.at_most("Mean shortfall", mean(shortfalls), 2e-4, percent),
            report.at_most(
                "Most that a further response takes off the client's NPV",
                max(0, *(trial.overstated for trial in trials)),
                2e-4,
                percent,
            ),
            report.count("Plans that still meet the floor then", (t.holds for t in trials)),
            report.count(
                "Responses proven in the run, up to 300 activities",
                (t.run.response_proven for t in trials if t.case.activities <= 300),
                80,
            ),
            report.at_most("Most that a frontier claims above a solve", flattery, 5e-4, percent),
        ),
        report.cases(HEADER, (trial.row() for trial in trials)),
    ]


def _frontier_above_solve(trial: Trial, limit: float) -> float:
    plans = product.frontier(trial.case.instance, limit)
    first: float = plans[0].get("clientNpv", 0) if plans else math.inf
    return (first - trial.run.client) / trial.case.price


def rules(settings: Settings) -> list[str]:
    cases = settings.large_cases("rules")
    cases, limit, brief = settings.pick((cases, 10, 3), (cases[:2], 1, 1))
    trials = [Trial.of(case, 1, limit) for case in cases]
    for trial in trials:
        trial.verify(brief)
    return [
        f"{len(cases)} networks with a least payment of 1% and a longest gap of twice an even one,"
        f" for {limit} s and a further {brief} s. The shortfall is from a plain local search.",
        report.figures(
            report.count("Plans that pass the rules after that", (t.holds for t in trials)),
            report.at_most("Largest shortfall", max(t.shortfall for t in trials), 2e-4, percent),
        ),
        report.cases(HEADER, (trial.row() for trial in trials)),
    ]


def long_runs(settings: Settings) -> list[str]:
    limit, seeds = settings.pick((60, (1, 2, 3)), (4, (1, 2)))
    cases = settings.large_cases("best-known")[:: settings.pick(1, 5)]
    hotel = Case("hotel", settings.large("hotel"), {})
    jobs = [*((case, 1) for case in cases), *((hotel, seed) for seed in seeds)]
    runs = [product.solve(case.instance, limit, seed=seed) for case, seed in jobs]
    gaps = [
        (run.result.get("clientBound", math.inf) - run.client) / case.price
        for (case, _), run in zip(jobs, runs, strict=True)
    ]
    on_hotel = [run.client for run in runs[len(cases) :]]
    spread = max(on_hotel) - min(on_hotel) if min(on_hotel) > -math.inf else math.inf
    rows = [
        (case.name, f"{case.activities:,}", str(seed), report.money(run.client), percent(gap, 2))
        for (case, seed), run, gap in zip(jobs, runs, gaps, strict=True)
    ]
    return [
        f"How far `clientBound` lies above the plan after {limit} s, on {len(cases)} real networks"
        f" and on {len(seeds)} seeds of the hotel.",
        report.figures(
            report.at_most(
                "Largest, without the hotel",
                max(gaps[: len(cases)]),
                1e-2,
                percent,
            ),
            report.at_most("Median, without the hotel", median(gaps[: len(cases)]), 3e-3, percent),
            report.at_most("Largest on the hotel", max(gaps[len(cases) :]), 1e-2, percent),
            report.at_most(
                "The hotel's best seed above its worst", spread / hotel.price, 1e-3, percent
            ),
        ),
        report.cases(("Project", "Activities", "Seed", "Client NPV", "Bound above it"), rows),
    ]
