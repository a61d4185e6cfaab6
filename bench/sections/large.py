"""Generated projects in precedence form, too large for a proof."""

import math

from bench import peers, product, report
from bench.project import Project
from bench.report import mebibytes, money, percent, seconds
from bench.sections.responses import require_agreement
from bench.settings import Settings


def against_peers(settings: Settings) -> list[str]:
    seeds, raced, limit, peer_limit = settings.pick((5, 2, 30, 60), (1, 1, 2, 3))
    instances = [
        product.generate("project", activities=200, seed=seed) for seed in range(1, seeds + 1)
    ]
    runs = [
        product.solve(instance, limit if k < raced else 1) for k, instance in enumerate(instances)
    ]
    gains, rows = [], []
    for seed, (instance, ours) in enumerate(zip(instances[:raced], runs, strict=False), 1):
        if not ours.plan:
            gains.append(math.inf)
            continue
        theirs = [peers.improve(peer, instance, ours.plan, peer_limit) for peer in peers.PEERS]
        for answer in theirs:
            require_agreement(instance, ours, answer)
        price = Project(instance).price
        gains.append(max(0, *(answer.contractor - ours.contractor for answer in theirs)) / price)
        npvs = [
            (ours.contractor, ours.response_proven),
            *((answer.contractor, answer.proven) for answer in theirs),
        ]
        rows.append(
            [str(seed), money(price), *(money(npv) + " (proven)" * proven for npv, proven in npvs)]
        )
    return [
        f"{seeds} generated projects of 200 activities with two modes and 12 payments. On {raced}"
        f" of them paysched has {limit} s. HiGHS and CP-SAT then start from its schedule, and have"
        f" {peer_limit} s each to find a better response.",
        report.figures(
            report.at_most(
                "Longest time to a first plan",
                max(run.first_plan_seconds for run in runs),
                1,
                seconds,
            ),
            report.at_most(
                "Most that a peer adds for the contractor",
                max(gains),
                1e-4,
                percent,
            ),
        ),
        report.cases(
            [
                "Seed",
                "Contract price",
                *(f"Contractor NPV, {name}" for name in ("paysched", *peers.PEERS)),
            ],
            rows,
        ),
    ]


def huge(settings: Settings) -> list[str]:
    seeds, limit = settings.pick((3, 10), (1, 3))
    instances = [
        product.generate("project", activities=2000, payments=24, seed=seed)
        for seed in range(1, seeds + 1)
    ]
    runs = [product.solve(instance, limit) for instance in instances]
    return [
        f"{seeds} generated projects of 2,000 activities with two modes and 24 payments, for"
        f" {limit} s each.",
        report.figures(
            report.at_most(
                "Longest time to a first plan",
                max(run.first_plan_seconds for run in runs),
                3,
                seconds,
            ),
            report.at_most("Peak memory", max(run.peak_bytes for run in runs), 2**30, mebibytes),
            report.at_most(
                "Longest overrun of the time limit",
                max(0, *(run.seconds - limit for run in runs)),
                0.1,
                seconds,
            ),
        ),
    ]
