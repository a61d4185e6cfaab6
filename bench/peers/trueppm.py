"""The Monte Carlo of trueppm-scheduler, an open schedule-risk package. It values no money."""

import math
import time
from datetime import date, timedelta

import trueppm_scheduler as peer

from bench.project import Json

LINK_TYPES = {
    "LINK_TYPE_START_TO_START": peer.DependencyType.SS,
    "LINK_TYPE_FINISH_TO_FINISH": peer.DependencyType.FF,
    "LINK_TYPE_START_TO_FINISH": peer.DependencyType.SF,
}
EVERY_DAY = 0b1111111


def seconds_for(instance: Json, draws: int) -> float:
    """Time its simulation of a project in precedence form, with three-point estimates."""
    project = peer.Project(
        id="project",
        name="project",
        start_date=date(2026, 1, 5),
        tasks=[_task(a) for a in instance["activities"]],
        dependencies=_dependencies(instance),
        calendar=peer.Calendar(working_days=EVERY_DAY),
    )
    began = time.perf_counter()
    peer.monte_carlo(project, runs=draws, seed=1, sensitivity_cap=0)
    return time.perf_counter() - began


def _task(activity: Json) -> peer.Task:
    planned = activity["modes"][0].get("duration", 0)
    return peer.Task(
        id=activity["id"],
        name=activity["id"],
        duration=timedelta(planned),
        optimistic_duration=timedelta(math.ceil(planned / 2)),
        most_likely_duration=timedelta(planned),
        pessimistic_duration=timedelta(2 * planned),
    )


def _dependencies(instance: Json) -> list[peer.Dependency]:
    """It takes one link between two activities, so the last one stands for all."""
    links = {
        (link["activity"], a["id"]): link
        for a in instance["activities"]
        for link in a.get("predecessors", [])
    }
    return [
        peer.Dependency(
            before,
            after,
            LINK_TYPES.get(link.get("type", ""), peer.DependencyType.FS),
            timedelta(link.get("lag", 0)),
        )
        for (before, after), link in links.items()
    ]
