"""Stages on deliverables at a fixed price, against the best that a reference search lists."""

import json

from bench import product, report
from bench.product import Run
from bench.settings import Case, Settings

HOTEL = "schedules/xer/hotel.xer"
HOTEL_PROJECT = "--project=HBTF-2"


def _lead(case: Case, run: Run) -> float:
    listed: float = case.answer["fixedPrice"]["clientNpv"]
    return (run.client - listed) / case.price


def _hotel(settings: Settings, limit: float) -> list[report.Row]:
    path = settings.shared_file(HOTEL)
    flags = (HOTEL_PROJECT, "--contract=typical", "--basis=deliverables")
    imported = product.command("convert", path, *flags)
    run = product.solve(json.loads(imported.stdout), limit)
    first_plan = imported.seconds + run.first_plan_seconds
    peak = max(imported.peak_bytes, run.peak_bytes)
    return [
        (
            "4,217 activities: reading the file and fitting the rules",
            report.seconds(imported.seconds),
        ),
        report.at_most(
            "4,217 activities: the first plan, with that", first_plan, 3, report.seconds
        ),
        report.at_most("4,217 activities: peak memory", peak, 512 * 2**20, report.mebibytes),
    ]


def against_listed(settings: Settings) -> list[str]:
    cases, limit = settings.packaged_cases(), settings.pick(10, 2)
    runs = [(case, product.solve(case.instance, limit)) for case in settings.pick(cases, cases[:2])]
    leads = [_lead(case, run) for case, run in runs]
    sizes = [case.activities for case, _ in runs]
    return [
        f"{len(runs)} real networks of {min(sizes)} to {max(sizes)} activities with made-up values,"
        f" searched for {limit} s under rules like the typical ones. The lead is the client's NPV"
        " less the best of a plain annealer. The last rows are for a real P6 file under the"
        " typical terms.",
        report.cases(
            ("Project", "Lead", "First plan"),
            (
                (case.name, report.percent(lead, 3), report.seconds(run.first_plan_seconds))
                for (case, run), lead in zip(runs, leads, strict=True)
            ),
        ),
        report.figures(
            report.count(
                "Valid plans with a proven response", (r.response_proven for _, r in runs)
            ),
            report.at_least("Least lead", min(leads), -0.001, lambda x: report.percent(x, 2)),
            ("Largest lead", report.percent(max(leads), 2)),
            *_hotel(settings, limit),
        ),
    ]
