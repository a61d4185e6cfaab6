"""Client for the paysched solving service.

`propose` goes from a planner's file to a contract. `Client` and `local` connect, `paysched.aio` has
their asyncio twins, and `paysched.v1` has the API's messages.
"""

from paysched import _display, aio, v1
from paysched._channel import TLS
from paysched._chart import chart
from paysched._client import Client, local
from paysched._display import summary
from paysched._errors import (
    AuthenticationError,
    ConflictError,
    DeadlineExceededError,
    Error,
    Interrupted,
    NotFoundError,
    ProjectWarning,
    ResourceExhaustedError,
    RunFailedError,
    UnavailableError,
    UnsupportedError,
    ValidationError,
    Violation,
)
from paysched._frames import (
    band_frame,
    cash_flow_frame,
    clauses_frame,
    comparison_frame,
    curve_frame,
    draws_frame,
    exhibit_frame,
    frontier_frame,
    payments_frame,
    proposal_frame,
    schedule_frame,
    sweep_frame,
)
from paysched._instance import load_instance
from paysched._one_call import propose
from paysched._run import RunHandle

__version__ = "0.3.0"

_display.teach_jupyter()

__all__ = [
    "TLS",
    "AuthenticationError",
    "Client",
    "ConflictError",
    "DeadlineExceededError",
    "Error",
    "Interrupted",
    "NotFoundError",
    "ProjectWarning",
    "ResourceExhaustedError",
    "RunFailedError",
    "RunHandle",
    "UnavailableError",
    "UnsupportedError",
    "ValidationError",
    "Violation",
    "aio",
    "band_frame",
    "cash_flow_frame",
    "chart",
    "clauses_frame",
    "comparison_frame",
    "curve_frame",
    "draws_frame",
    "exhibit_frame",
    "frontier_frame",
    "load_instance",
    "local",
    "payments_frame",
    "proposal_frame",
    "propose",
    "schedule_frame",
    "summary",
    "sweep_frame",
    "v1",
]
