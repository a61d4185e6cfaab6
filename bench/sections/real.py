"""The whole game on other people's projects."""

from bench import product, report
from bench.product import Run
from bench.report import seconds
from bench.settings import Case, Settings, with_terms

SMALL = 30


def projects(settings: Settings) -> list[str]:
    cases = settings.cases("real")
    with_optimum = [case for case in cases if "clientNpv" in case.answer]
    cases, limit = settings.pick((cases, 10), (cases[::7], 1))
    small = [product.solve(case.instance, limit) for case in cases if case.activities <= SMALL]
    others = [product.solve(case.instance, 1) for case in cases if case.activities > SMALL]
    proofs = [(case, product.solve(case.instance, limit)) for case in with_optimum]

    def matches(case: Case, run: Run) -> bool:
        # The listed optima do not break the contractor's ties, so the client may get more.
        return run.proven and run.client >= float(case.answer["clientNpv"]) - 1e-7 * case.price

    return [
        f"{len(cases)} instances on six real networks. Of the"
        f" {len(small)} with up to {SMALL} activities, {sum(run.proven for run in small)} were"
        f" solved to a proven optimum within {limit} s.",
        report.figures(
            report.at_most(
                "Longest time to a first plan",
                max(run.first_plan_seconds for run in small + others),
                1,
                seconds,
            ),
            report.count(
                f"Up to {SMALL} activities: a proven response at {limit} s",
                (run.response_proven for run in small),
            ),
            report.count(
                "4 payments: proven, and not below the listed optimum",
                (matches(*proof) for proof in proofs),
            ),
            report.at_most(
                "4 payments: longest time", max(run.seconds for _, run in proofs), 5, seconds
            ),
        ),
    ]


def time_cost(settings: Settings) -> list[str]:
    rows, elapsed = [], []
    for case in settings.cases("time-cost"):
        found = []
        for deadline, cost in list(case.answer["leastCostByDeadline"].items())[
            :: settings.pick(1, 8)
        ]:
            run = product.solve(with_terms(case.instance, deadline=int(deadline)), 10)
            found.append(
                run.proven and abs(case.answer["contractPrice"] - cost - run.contractor) < 1e-4
            )
            elapsed.append(run.seconds)
        rows.append(
            report.count(
                f"{case.activities} activities: least cost proven, by deadline",
                found,
            )
        )
    return [f"The slowest point took {seconds(max(elapsed))}.", report.figures(*rows)]
