"""The sections of docs/benchmarks.md. Each measures, and returns its paragraphs and tables."""

from collections.abc import Callable

from bench.sections import (
    bases,
    large,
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

SECTIONS: dict[str, Callable[[Settings], list[str]]] = {
    "stages": stages.short_against_long,
    "bases": bases.against_peers,
    "bases-memory": bases.memory,
    "search": search.best_known,
    "search-rules": search.rules,
    "search-long": search.long_runs,
    "table1": table1.generated,
    "terms": terms.proofs_under_real_terms,
    "table1-reference": table1.reference,
    "tabu": table1.against_tabu,
    "threads": table1.threads,
    "table1-responses": responses.table1,
    "real-responses": responses.real,
    "real": real.projects,
    "time-cost": real.time_cost,
    "large": large.against_peers,
    "huge": large.huge,
    "table2": table2.compare,
    "simulation-speed": simulation_speed.against_peers,
    "simulation-targets": simulation_accuracy.targets,
    "simulation-backtest": simulation_accuracy.back_test,
    "release": release.against_release,
    "command": service.command,
    "load": service.load,
}
