"""One peer on one problem: the request on stdin, the answer on stdout."""

import dataclasses
import json
import math
import sys
from contextlib import suppress

from bench.peers import GAP, Answer
from bench.peers.discount_factor import DiscountFactorModel
from bench.peers.time_indexed import TimeIndexedModel
from bench.project import Json, Project, WrongAnswerError, schedule


def answer(request: Json) -> Answer:
    if request["peer"] == "HiGHS":
        from bench.peers.highs import maximize
    else:
        from bench.peers.cpsat import maximize

    project = Project(request["instance"])
    pay = [event for event in request["pay"] if event != project.end]
    model = (TimeIndexedModel if request["formulation"] == "time-indexed" else DiscountFactorModel)(
        project, pay
    )
    if isinstance(model, DiscountFactorModel) and "start" in request:
        model.start_from(*schedule(request["start"]))
    solution = maximize(model.program, request["limit"], GAP * project.price)
    if not solution.values:
        return Answer(-math.inf, False, solution.seconds)

    npv = -math.inf
    for times, modes in model.schedules(solution.values):
        with suppress(WrongAnswerError):
            npv = max(npv, project.evaluate(pay, times, modes)[1])
    if npv == -math.inf:
        raise WrongAnswerError(f"{request['peer']} gave a solution that is no schedule")
    # A solution short of the optimum may undervalue its own schedule, or lie between periods.
    if solution.proven and abs(npv - solution.objective) > 10 * GAP * project.price:
        raise WrongAnswerError(
            f"{request['peer']} proved {solution.objective}, but its schedule is worth {npv}"
        )
    return Answer(npv, solution.proven, solution.seconds)


if __name__ == "__main__":
    print(json.dumps(dataclasses.asdict(answer(json.load(sys.stdin)))))
