"""A mixed-integer program in a form that either peer can take."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

Terms = Iterable[tuple[float, int]]
"""Pairs of a coefficient and a variable."""


@dataclass(frozen=True)
class Variable:
    lower: float
    upper: float
    integer: bool


@dataclass(frozen=True)
class Row:
    """The sum of the terms is at most 0, or is exactly 0."""

    terms: dict[int, float]
    equality: bool


@dataclass(frozen=True)
class Solution:
    values: list[float]
    """Empty if the peer found no solution."""
    objective: float
    proven: bool
    seconds: float


@dataclass
class Program:
    """A maximisation. Constants are multiples of the variable `one`, which presolve removes."""

    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    objective: defaultdict[int, float] = field(default_factory=lambda: defaultdict(float))
    start: dict[int, float] = field(default_factory=dict)
    """A solution to begin from, with a value for every variable, or nothing."""

    def __post_init__(self) -> None:
        self.zero, self.one = self._add(Variable(0, 0, True)), self._add(Variable(1, 1, True))

    def binary(self) -> int:
        return self._add(Variable(0, 1, True))

    def continuous(self, lower: float, upper: float) -> int:
        return self._add(Variable(lower, upper, False))

    def choice(self, options: int) -> list[int]:
        """Add binaries of which exactly one is set."""
        if options == 1:
            return [self.one]
        chosen = [self.binary() for _ in range(options)]
        self.equal([(1, x) for x in chosen], [(1, self.one)])
        return chosen

    def at_most(self, left: Terms, right: Terms) -> None:
        self._constrain(left, right, equality=False)

    def equal(self, left: Terms, right: Terms) -> None:
        self._constrain(left, right, equality=True)

    def _add(self, variable: Variable) -> int:
        self.variables.append(variable)
        return len(self.variables) - 1

    def _constrain(self, left: Terms, right: Terms, equality: bool) -> None:
        merged: defaultdict[int, float] = defaultdict(float)
        for sign, side in ((1, left), (-1, right)):
            for coefficient, variable in side:
                merged[variable] += sign * coefficient
        if terms := {variable: c for variable, c in merged.items() if c and variable != self.zero}:
            self.rows.append(Row(terms, equality))


def chosen(options: list[int], values: list[float]) -> int:
    """Read a choice back from a solution."""
    return max(range(len(options)), key=lambda option: values[options[option]])
