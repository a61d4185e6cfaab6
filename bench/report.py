"""Markdown for the figures. Whether one falls short of its aim is always computed here."""

import math
import os
import platform
import re
import subprocess
from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, datetime
from pathlib import Path

from bench.product import ROOT

Row = Sequence[str]
Unit = Callable[[float], str]


def figure(value: float) -> str:
    """Three significant digits, and never an exponent for a large number."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def seconds(value: float) -> str:
    if math.isinf(value):
        return "never"
    return f"{figure(value * 1000)} ms" if abs(value) < 1 else f"{figure(value)} s"


def times(ratio: float) -> str:
    return f"{figure(ratio)}\N{MULTIPLICATION SIGN}"


def percent(share: float, digits: int = 4) -> str:
    if math.isinf(share):
        return "no plan"
    return f"{round(share * 100, digits) + 0.0:.{digits}f}%"


def mebibytes(size: float) -> str:
    return f"{figure(size / 2**20)} MiB"


def money(amount: float) -> str:
    return f"{amount:,.2f}" if math.isfinite(amount) else "none"


def time_to_proof(elapsed: float, proven: bool) -> str:
    return seconds(elapsed) if proven else f"not in {seconds(elapsed)}"


def at_most(what: str, measured: float, limit: float, unit: Unit) -> Row:
    return _held_against(what, f"at most {unit(limit)}", unit(measured), measured <= limit)


def at_least(what: str, measured: float, limit: float, unit: Unit) -> Row:
    return _held_against(what, f"at least {unit(limit)}", unit(measured), measured >= limit)


def count(what: str, outcomes: Iterable[bool], percentage: int = 100) -> Row:
    """An aim for all, or a percentage, of the cases. No cases at all is a miss."""
    cases = list(outcomes)
    aim = "all" if percentage == 100 else f"at least {percentage}%"
    return _held_against(
        what,
        aim,
        f"{sum(cases)} of {len(cases)}",
        100 * sum(cases) >= percentage * len(cases) > 0,
    )


def _held_against(what: str, aim: str, measured: str, met: bool) -> Row:
    return what, measured if met else f"{measured}; **the aim is {aim}**"


def table(header: Row, rows: Iterable[Row]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


class Detail(str):
    """Text that is printed, and kept off the page."""


def cases(header: Row, rows: Iterable[Row]) -> Detail:
    """A table of single cases."""
    return Detail(table(header, rows))


def figures(*rows: Row) -> str:
    return table(("Figure", "Measured"), rows)


def provenance(section: str) -> str:
    """Say when, with what and on what a section was measured."""
    go = subprocess.check_output(["go", "env", "GOVERSION"], text=True).strip()
    head = subprocess.run(["git", "rev-parse", "--short", "HEAD"], cwd=ROOT, capture_output=True)
    commit = f", {head.stdout.decode().strip()}" if head.returncode == 0 else ""
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu_info.read_text()) if cpu_info.exists() else None
    processor = model[1].replace("(R)", "") if model else platform.machine()
    return (
        f"<sub>`make bench ONLY={section}`, {datetime.now(UTC):%Y-%m-%d}{commit},"
        f" {processor}, {os.cpu_count()} cores, {go}</sub>"
    )


def publish(
    section: str, parts: Sequence[str], page: Path = ROOT / "docs" / "benchmarks.md"
) -> None:
    """Replace what stands between a section's markers, and nothing else."""
    text = "\n\n".join(part for part in parts if not isinstance(part, Detail))
    opening, closing = f"<!-- bench:{section} -->", f"<!-- /bench:{section} -->"
    before, _, rest = page.read_text(encoding="utf-8").partition(opening)
    _, found, after = rest.partition(closing)
    if not found:
        raise ValueError(f"{page} lacks the markers {opening} and {closing}")
    page.write_text(f"{before}{opening}\n{text}\n{closing}{after}", encoding="utf-8")
