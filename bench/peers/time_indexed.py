"""The contractor's problem with a binary for each event and period: has the event occurred by then?

These step variables give precedence its tightest linear form. Each mode has its own share of the
steps of both its events, so that no big-M is needed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bench.peers.linear import Program, chosen
from bench.peers.presolve import Presolve
from bench.project import Activity, Project


@dataclass(frozen=True)
class Step:
    """Is 0 before the period `first`, never falls, and stays at its last variable."""

    first: int
    variables: list[int]
    zero: int

    def by(self, time: int) -> int:
        return (
            self.zero
            if time < self.first
            else self.variables[min(time - self.first, len(self.variables) - 1)]
        )

    @property
    def periods(self) -> range:
        return range(self.first, self.first + len(self.variables))


class TimeIndexedModel:
    def __init__(self, project: Project, pay: Sequence[str]) -> None:
        self.project, self.program, self.known = project, Program(), Presolve(project, pay)
        self.occurred = {event: self._step(event, self.program.one) for event in project.events}
        for link in project.links:
            self._delay(self.occurred[link.tail], self.occurred[link.head], link.periods)
        self.modes = [self._add_activity(a) for a in project.activities]
        self._add_cash(self.occurred[project.end], (1 - project.ratio) * project.price)
        for event, value in project.values.items():
            if value:
                self._add_cash(self._paid(event), project.ratio * value)

    def schedules(self, values: list[float]) -> Iterator[tuple[dict[str, int], list[int]]]:
        times = {
            e: min(t for t in step.periods if values[step.by(t)] > 0.5)
            for e, step in self.occurred.items()
        }
        yield times, [chosen(options, values) for options in self.modes]

    def _step(self, event: str, total: int) -> Step:
        return self._step_between(self.known.earliest[event], self.known.latest[event], total)

    def _step_between(self, first: int, last: int, total: int) -> Step:
        step = Step(
            first, [*(self.program.binary() for _ in range(first, last)), total], self.program.zero
        )
        for t in step.periods[1:]:
            self.program.at_most([(1, step.by(t - 1))], [(1, step.by(t))])
        return step

    def _delay(self, before: Step, after: Step, periods: int) -> None:
        for t in after.periods:
            if t - periods < before.periods[-1]:
                self.program.at_most([(1, after.by(t))], [(1, before.by(t - periods))])

    def _add_cash(self, step: Step, amount: float) -> None:
        for t in step.periods:
            self.program.objective[step.by(t)] += amount * self.project.discount(t)
            self.program.objective[step.by(t - 1)] -= amount * self.project.discount(t)

    def _add_activity(self, a: Activity) -> list[int]:
        options = self.program.choice(len(a.modes))
        shares = zip(
            self._split(a.tail, options), self._split(a.head, options), a.modes, strict=True
        )
        for began, ended, mode in shares:
            self._delay(began, ended, mode.duration)
            if self.project.rigid:
                self._delay(ended, began, -mode.duration)
            self._add_cash(began, -self.project.start_share * mode.cost)
            self._add_cash(ended, -(1 - self.project.start_share) * mode.cost)
        return options

    def _split(self, event: str, options: list[int]) -> list[Step]:
        whole = self.occurred[event]
        if len(options) == 1:
            return [whole]
        shares = [self._step(event, option) for option in options]
        for t in whole.periods[:-1]:
            self.program.equal([(1, share.by(t)) for share in shares], [(1, whole.by(t))])
        return shares

    def _paid(self, event: str) -> Step:
        """Value is paid for only once it is earned, and only in a period with a payment."""
        covers = [self.occurred[p] for p in self.known.covers(event)]
        if len(covers) == 1:
            return covers[0]
        first = max(self.known.earliest[event], min(cover.first for cover in covers))
        last = min(
            self.known.latest[p]
            for p in self.known.covers(event)
            if self.known.never_before(p, event)
        )
        paid = self._step_between(first, last, self.program.one)
        self._delay(self.occurred[event], paid, 0)
        for t in paid.periods:
            payments = [
                term for cover in covers for term in ((1, cover.by(t)), (-1, cover.by(t - 1)))
            ]
            self.program.at_most([(1, paid.by(t)), (-1, paid.by(t - 1))], payments)
        return paid
