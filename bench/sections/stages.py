"""How soon the search for the best stages has all that it will find."""

import math

from bench import product, report
from bench.product import Run
from bench.report import percent, seconds
from bench.settings import Case, Settings

PROJECTS = ("harbour-pointe", "C2011-01", "C2015-06", "C2013-10", "C2013-04", "C2012-08", "hotel")
LONGER = 30


def _typical(settings: Settings, name: str) -> Case:
    instance = settings.large(name)
    del instance["terms"]["contractorFloor"]
    return Case(name, product.convert(instance, "--contract=typical", "--payments=12"), {})


def _short_and_long(case: Case, limit: float) -> tuple[Run, Run]:
    short = product.solve(case.instance, limit)
    return short, short if short.proven else product.solve(case.instance, LONGER * limit)


def short_against_long(settings: Settings) -> list[str]:
    names, limit = settings.pick((PROJECTS, 2.0), ((PROJECTS[0], "hotel"), 0.1))
    cases = [_typical(settings, name) for name in names]
    limits = [5 * limit if case.name == "hotel" else limit for case in cases]
    pairs = [_short_and_long(*job) for job in zip(cases, limits, strict=True)]
    shortfalls = [
        (long.client - short.client) / case.price if short.plan and long.plan else math.inf
        for case, (short, long) in zip(cases, pairs, strict=True)
    ]
    rows = [
        (
            case.name,
            f"{case.activities:,}",
            seconds(short.first_plan_seconds),
            seconds(allowed),
            percent(shortfall),
            report.time_to_proof(long.seconds, long.proven),
        )
        for case, allowed, (short, long), shortfall in zip(
            cases, limits, pairs, shortfalls, strict=True
        )
    ]
    *others, on_hotel = shortfalls
    header = ("Project", "Activities", "First plan", "Short run", "Shortfall", "Proof of the best")
    return [
        f"{len(cases)} real networks under `--contract typical --payments 12`, with no floor. A"
        f" run of {seconds(limit)} is set against one {LONGER} times as long. The hotel has five"
        " times both.",
        report.figures(
            report.count(
                "Short runs with a plan and a proven response",
                (short.response_proven for short, _ in pairs),
            ),
            ("Longest time to a first plan", seconds(max(s.first_plan_seconds for s, _ in pairs))),
            report.at_most("Largest shortfall, without the hotel", max(others), 1e-4, percent),
            report.at_most("Shortfall on the hotel", on_hotel, 1e-4, percent),
        ),
        report.cases(header, rows),
    ]
