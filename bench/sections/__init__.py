"""The benchmarks. Each section measures, and returns its paragraphs and tables.

A published one replaces what stands between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->` in
docs/benchmarks.md. Keep it to its method and a few figures: single cases go in `report.cases`.
"""

from collections.abc import Callable

from bench.sections import (
    bases,
    deliverables,
    devices,
    large,
    proposals,
    real,
    release,
    responses,
    search,
    service,
    simulation_accuracy,
    simulation_speed,
    stages,
    table1,
    table2,
    terms,
)
from bench.settings import Settings

Section = Callable[[Settings], list[str]]

PUBLISHED: dict[str, Section] = {
    "proposals": proposals.against_listed,
    "deliverables": deliverables.against_listed,
    "stages": stages.short_against_long,
    "bases": bases.against_peers,
    "bases-memory": bases.memory,
    "search": search.best_known,
    "search-rules": search.rules,
    "search-long": search.long_runs,
    "table1": table1.generated,
    "tabu": table1.against_tabu,
    "threads": table1.threads,
    "table1-responses": responses.table1,
    "real-responses": responses.real,
    "real": real.projects,
    "large": large.against_peers,
    "huge": large.huge,
    "devices": devices.earnings,
    "table2": table2.compare,
    "simulation-speed": simulation_speed.against_peers,
    "simulation-targets": simulation_accuracy.targets,
    "simulation-backtest": simulation_accuracy.back_test,
    "load": service.load,
}

# These tell a contributor that nothing has broken, and a user nothing new.
PRINTED_ONLY: dict[str, Section] = {
    "table1-reference": table1.reference,
    "terms": terms.proofs_under_real_terms,
    "time-cost": real.time_cost,
    "release": release.against_release,
    "command": service.command,
}

SECTIONS = PUBLISHED | PRINTED_ONLY
