"""One contractor response, against the peers."""

from collections.abc import Sequence
from statistics import median

from bench import peers, product, report
from bench.peers import Answer, Formulation, Peer
from bench.product import Run
from bench.project import Json, Project, WrongAnswerError
from bench.report import money, percent, time_to_proof, times
from bench.settings import Settings, table1_sample

LIMIT = 10
LISTED_PRECISION = 1e-4
TABLE1_PEERS: list[tuple[Peer, Formulation]] = [
    ("HiGHS", "time-indexed"),
    ("CP-SAT", "time-indexed"),
    ("HiGHS", "discount-factor"),
]


def require_agreement(instance: Json, ours: Run, theirs: Answer) -> None:
    """Raise if either side has a schedule that beats the other's proof."""
    price = Project(instance).price
    if ours.response_proven and theirs.contractor > ours.contractor + 1e-8 * price:
        raise WrongAnswerError(
            f"paysched proved {ours.contractor}, but a peer found {theirs.contractor}"
        )
    if theirs.proven and ours.contractor > theirs.contractor + 10 * peers.GAP * price:
        raise WrongAnswerError(
            f"a peer proved {theirs.contractor}, but paysched found {ours.contractor}"
        )


def _speed_up(ours: Run, theirs: Sequence[Answer]) -> float:
    """A peer without a proof counts with the time it had, which can only understate the ratio."""
    return min(answer.seconds for answer in theirs) / ours.seconds if ours.response_proven else 0


def table1(settings: Settings) -> list[str]:
    size, limit = settings.pick((11, 5), (1, 2))
    races, rows = [], []
    for seed in range(1, size + 1):
        instance = table1_sample(40, seed)
        pay = product.random_payment_set(instance, seed)
        ours = product.respond(instance, pay, LIMIT)
        theirs = [
            peers.respond(peer, formulation, instance, pay, limit)
            for peer, formulation in TABLE1_PEERS
        ]
        for answer in theirs:
            require_agreement(instance, ours, answer)
        races.append((ours, theirs))
        rows.append(
            [
                str(seed),
                time_to_proof(ours.seconds, ours.response_proven),
                *(time_to_proof(a.seconds, a.proven) for a in theirs),
            ]
        )

    time_indexed = median(_speed_up(ours, theirs[:2]) for ours, theirs in races)
    any_model = median(_speed_up(ours, theirs) for ours, theirs in races)
    return [
        f"{size} instances of 40 activities, each with a random payment set. A peer has up to"
        f" {limit} s.",
        report.figures(
            report.at_least(
                "Speed-up over time-indexed models, median",
                time_indexed,
                100,
                times,
            ),
            report.at_least("Speed-up over the fastest peer, median", any_model, 100, times),
        ),
        report.cases(["Seed", "paysched", *(", ".join(pair) for pair in TABLE1_PEERS)], rows),
    ]


def real(settings: Settings) -> list[str]:
    cases = [case for case in settings.cases("real") if "pay" in case.answer][
        :: settings.pick(1, 7)
    ]
    limit = settings.pick(20, 2)
    rows, runs, shortfalls, enough, ratios = [], [], [], [], []
    for case in cases:
        pay, listed, price = (
            case.answer["pay"],
            case.answer["contractorNpv"],
            case.price,
        )
        ours = product.respond(case.instance, pay, LIMIT)
        theirs = peers.respond("HiGHS", "discount-factor", case.instance, pay, limit)
        require_agreement(case.instance, ours, theirs)
        runs.append(ours)
        shortfalls.append((listed - product.respond(case.instance, pay, 1).contractor) / price)
        enough.append(ours.contractor >= listed - LISTED_PRECISION - 1e-9 * price)
        ratios.append(_speed_up(ours, [theirs]))
        proofs = (
            time_to_proof(ours.seconds, ours.response_proven),
            time_to_proof(theirs.seconds, theirs.proven),
        )
        rows.append(
            [
                case.name,
                str(case.activities),
                money(listed),
                money(ours.contractor),
                *proofs,
            ]
        )
    return [
        f"{len(cases)} payment sets on real networks of up to"
        f" {max(case.activities for case in cases)} activities. HiGHS has up to {limit} s.",
        report.figures(
            report.count(f"Proven within {LIMIT} s", (run.response_proven for run in runs)),
            ("Longest time", report.seconds(max(run.seconds for run in runs))),
            report.count("Not below the listed contractor NPV", enough),
            report.at_most(
                "Largest shortfall after 1 s",
                max(0, *shortfalls),
                1e-4,
                percent,
            ),
            report.at_least("Speed-up over HiGHS, median", median(ratios), 10, times),
        ),
        report.cases(
            (
                "Case",
                "Activities",
                "Listed NPV",
                "paysched's NPV",
                "Proof by paysched",
                "Proof by HiGHS",
            ),
            rows,
        ),
    ]
