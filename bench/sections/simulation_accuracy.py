"""How good the contractor's targets are, and how a simulation compares with what happened."""

import json
from dataclasses import dataclass
from functools import partial

import numpy as np

from bench import product, report, simulations
from bench.peers import numpy_simulation
from bench.project import Json, WrongAnswerError
from bench.settings import Case, Settings

TRACKED = ("C2011-12", "C2013-02", "C2013-04", "C2013-10", "C2015-03", "C2016-12")
FIGURES = {"finish": "Finish", "clientNpv": "Client's NPV", "contractorNpv": "Contractor's NPV"}

percent = partial(report.percent, digits=3)


@dataclass(frozen=True)
class Shortfall:
    """How far the contractor's mean NPV is below the listed one, as shares of the price."""

    reported: float
    independent: float
    agrees: bool


def _shortfall(case: Case, way: str, draws: int) -> Shortfall:
    if way == "monthly":
        contract = simulations.monthly(case.instance)
        simulation, _ = simulations.simulate(contract)
    else:
        simulation, _ = simulations.simulate(case.instance, stages=case.answer[way]["stages"])
        contract = simulations.drafted(case.instance, simulation["plan"]["stages"])
    targets = numpy_simulation.targets_of(simulation)
    npvs = numpy_simulation.simulate(contract, targets, draws, seed=1).contractor
    ours, listed = simulation["contractorNpv"], case.answer["means"][way]["contractorNpv"]
    error = np.hypot(ours["standardError"], npvs.std() / draws**0.5)
    return Shortfall(
        reported=(listed - ours["mean"]) / case.price,
        independent=(listed - npvs.mean()) / case.price,
        agrees=abs(ours["mean"] - npvs.mean()) <= 3 * error,
    )


def targets(settings: Settings) -> list[str]:
    cases, draws = settings.packaged_cases(), settings.pick(200_000, 20_000)
    found = [
        _shortfall(case, way, draws)
        for case in settings.pick(cases, cases[:2])
        for way in ("monthly", "fixedPrice")
    ]
    return [
        f"{len(found)} contracts on real networks, monthly and in stages, simulated with default"
        " settings. The shortfall is how far the contractor's mean NPV is below that of a reference"
        " search for targets, as a share of the price. The reference's means have a standard error"
        f" of about 0.05%. NumPy values paysched's targets again, on {draws:,} draws of its own.",
        report.figures(
            report.at_most(
                "Largest shortfall, as reported", max(s.reported for s in found), 0.001, percent
            ),
            report.at_most(
                "Largest shortfall, by NumPy", max(s.independent for s in found), 0.001, percent
            ),
            ("Mean shortfall, by NumPy", percent(sum(s.independent for s in found) / len(found))),
            report.count("Within three standard errors of NumPy", (s.agrees for s in found)),
        ),
    ]


@dataclass(frozen=True)
class Hindsight:
    name: str
    simulation: Json
    replay: Json

    def real(self, figure: str) -> float:
        return float(self.replay[figure]["mean"])

    def rank(self, figure: str) -> float:
        """The share of the draws that are lower than the real figure. A tie counts half."""
        drawn = np.array(self.simulation["outcomes"][figure])
        return float(np.mean(np.sign(self.real(figure) - drawn)) + 1) / 2

    def inside(self, figure: str) -> bool:
        spread = self.simulation[figure]
        return bool(spread["p10"] <= self.real(figure) <= spread["p90"])

    def row(self) -> report.Row:
        finish = self.simulation["finish"]
        return (
            self.name,
            f"{self.simulation['plan']['finish']:,}",
            f"{finish['p10']:,.0f} to {finish['p90']:,.0f}",
            f"{self.real('finish'):,.0f}",
            *(report.percent(self.rank(figure), 0) for figure in FIGURES),
        )


def _hindsight(settings: Settings, name: str) -> Hindsight:
    project = settings.shared_file(f"instances/packaged/{name}.json")
    durations = simulations.tracked_durations(project.with_suffix(".actual.csv"))
    typical = product.convert(json.loads(project.read_bytes()), "--contract=typical")
    contract = simulations.monthly(typical)
    simulation, _ = simulations.simulate(contract, includeOutcomes=True)
    replay, _ = simulations.simulate(contract, durations={"periods": durations})
    again = numpy_simulation.replay(contract, numpy_simulation.targets_of(replay), durations)
    if not np.isclose(again.contractor[0], replay["contractorNpv"]["mean"], rtol=1e-8):
        raise WrongAnswerError(f"the replay of {name} is not worth what it says")
    return Hindsight(name, simulation, replay)


def back_test(settings: Settings) -> list[str]:
    found = [_hindsight(settings, name) for name in settings.pick(TRACKED, TRACKED[:2])]
    ranks = (f"{words}: rank" for words in FIGURES.values())
    return [
        f"{len(found)} projects whose durations were tracked, paid monthly under the typical terms"
        " and simulated with default settings. The real outcome is a replay of the tracked"
        " durations on the planned links, with made-up values. Its rank is the share of draws"
        " below it, and finishes are in working days. The default spread comes from the same"
        " database, so this is not a test on unseen projects.",
        report.table(
            ("Project", "Planned finish", "P10 to P90", "Real finish", *ranks),
            (hindsight.row() for hindsight in found),
        ),
        report.figures(
            *(
                (
                    f"{words} between P10 and P90, where 80% should be",
                    f"{sum(hindsight.inside(figure) for hindsight in found)} of {len(found)}",
                )
                for figure, words in FIGURES.items()
            )
        ),
    ]
