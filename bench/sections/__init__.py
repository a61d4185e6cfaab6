"""The sections of docs/benchmarks.md. Each measures, and returns its paragraphs and tables."""

from collections.abc import Callable

from bench.sections import large, real, responses, service, table1, table2
from bench.settings import Settings

SECTIONS: dict[str, Callable[[Settings], list[str]]] = {
    "table1": table1.generated,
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
    "command": service.command,
    "load": service.load,
}
