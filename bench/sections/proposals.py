"""What proposals gain, judged by NumPy on draws of its own and on tracked durations."""

import json
import math
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench import product, report, simulations
from bench.peers import numpy_simulation
from bench.peers.numpy_simulation import Outcomes
from bench.project import Json
from bench.sections.deliverables import HOTEL, HOTEL_PROJECT
from bench.settings import Case, Settings

DRAWS = 50_000
STAGES_ONLY = ("--basis=deliverables", "--max-advance=0")


def percent(share: float) -> str:
    return report.percent(share, 2)


@dataclass(frozen=True)
class Judged:
    """Shares of the price. The tracked gain is None where no durations were tracked."""

    gain: float
    listed: float
    tracked: float | None

    @property
    def lead(self) -> float:
        return self.gain - self.listed

    def cells(self) -> report.Row:
        tracked = "" if self.tracked is None else percent(self.tracked)
        return percent(self.gain), tracked


def _propose(case: Case, limit: float, *flags: str) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "instance.json"
        path.write_text(json.dumps(case.instance), encoding="utf-8")
        arguments = ("--json", "--quiet", f"--time-limit={limit}", f"--threads={product.THREADS}")
        return product.command("propose", path, *arguments, *flags).json()


def _targets(contract: Json) -> dict[str, int]:
    """The contractor chooses afresh, so that nothing of the proposal counts but its contract."""
    simulation, _ = simulations.simulate(contract, seed=7, draws=1)
    return numpy_simulation.targets_of(simulation)


def _client_gain(ours: Outcomes, reference: Outcomes) -> float:
    return float(ours.client.mean() - reference.client.mean())


def _judge(settings: Settings, case: Case, proposal: Json, listing: str) -> Judged:
    listed = case.answer[listing]["gain"] / 100
    if "contract" not in proposal:
        return Judged(-math.inf, listed, None)
    contracts = [proposal["contract"], simulations.monthly(case.instance)]
    aimed = [(contract, _targets(contract)) for contract in contracts]
    ours, reference = (numpy_simulation.simulate(*each, DRAWS, seed=1) for each in aimed)
    # Whatever the price leaves the contractor short of par, the client would have to pay.
    shortfall = float(reference.contractor.mean() - ours.contractor.mean())
    gain = (_client_gain(ours, reference) - shortfall) / case.price

    table = settings.shared / "instances" / "packaged" / f"{case.name}.actual.csv"
    if not table.exists():
        return Judged(gain, listed, None)
    durations = simulations.tracked_durations(table)
    ours, reference = (numpy_simulation.replay(*each, durations) for each in aimed)
    return Judged(gain, listed, _client_gain(ours, reference) / case.price)


def _hotel(settings: Settings) -> list[report.Row]:
    budget = settings.pick((), ("--time-limit=10",))
    path = settings.shared_file(HOTEL)
    run = product.command("propose", path, HOTEL_PROJECT, "--json", "--quiet", *budget)
    return [
        report.at_most("4,217 activities: the default run", run.seconds, 60, report.seconds),
        report.at_most("4,217 activities: peak memory", run.peak_bytes, 2**30, report.mebibytes),
    ]


def against_listed(settings: Settings) -> list[str]:
    listed, limit = settings.packaged_cases(), settings.pick(30, 5)
    cases = settings.pick(listed, listed[-1:])
    free = [_judge(settings, c, _propose(c, limit), "monthlyWithAdvance") for c in cases]
    staged = [_judge(settings, c, _propose(c, limit, *STAGES_ONLY), "openPrice") for c in cases]
    return [
        f"{len(cases)} real networks with made-up values, and {limit} s for each proposal. NumPy"
        f" values the recommended contract on {DRAWS:,} draws of its own. A gain is the client's,"
        " against monthly measured work. The tracked gain replays both contracts on the durations"
        " that the project really had. A lead is the gain less that of a plain reference search."
        " The last rows are for a real P6 file.",
        report.table(
            ("Project", "Gain with no flags", "Tracked", "Stages without an advance", "Tracked"),
            (
                (case.name, *one.cells(), *other.cells())
                for case, one, other in zip(cases, free, staged, strict=True)
            ),
        ),
        report.cases(
            ("Project", "Lead with no flags", "Lead of stages"),
            (
                (case.name, percent(one.lead), percent(other.lead))
                for case, one, other in zip(cases, free, staged, strict=True)
            ),
        ),
        report.figures(
            report.at_least(
                "Least lead with no flags", min(j.lead for j in free), -0.0015, percent
            ),
            report.at_least("Least lead of stages", min(j.lead for j in staged), -0.0015, percent),
            *_hotel(settings),
        ),
    ]
