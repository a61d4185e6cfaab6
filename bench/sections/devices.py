"""What each device of the default search earns: the search with it, against one without."""

import json
import math
import subprocess
from functools import partial
from statistics import mean

from bench import product, report
from bench.product import ROOT
from bench.settings import Case, Settings

ABLATE = ROOT / "build" / "bench" / "ablate"
# Each is tried where a first look found it to earn most. The names are those of tuning.SwitchOff.
TRIED_ON = {
    "tabu search": "real/C2016-10-crash",
    "simulated annealing": "large/harbour-pointe",
    "delayed acceptance": "large/harbour-pointe",
    "surplus penalty": "large/C2013-04",
    "back-loaded starts": "large/C2013-10",
    "timetables": "large/C2015-06",
}


def _client(case: Case, without: str, limit: int, seed: int) -> float:
    """The client's NPV after a further response, as a share of the price."""
    line = [str(ABLATE), f"-without={without}", f"-cpu={limit}s", f"-seed={seed}"]
    answer = json.loads(subprocess.check_output(line, input=json.dumps(case.instance).encode()))
    return float(answer.get("clientNpv", -math.inf)) / case.price


def _case(settings: Settings, name: str) -> Case:
    return Case(name, json.loads(settings.shared_file(f"instances/{name}.json").read_bytes()), {})


def _row(device: str, whole: list[float], without: list[float]) -> report.Row:
    earned = [ours - other for ours, other in zip(whole, without, strict=True)]
    percent = partial(report.percent, digits=2)
    judged = report.at_least("", mean(earned), 5e-4, percent)[1]
    spread = f"{percent(min(earned))} to {percent(max(earned))}"
    return device.capitalize(), TRIED_ON[device].partition("/")[2], judged, spread


def earnings(settings: Settings) -> list[str]:
    limit, seeds = settings.pick((8, (1, 2, 3)), (1, (1,)))
    cases = {name: _case(settings, name) for name in TRIED_ON.values()}
    searches = [*(("", name) for name in cases), *TRIED_ON.items()]
    jobs = [(device, name, seed) for device, name in searches for seed in seeds]
    found = product.side_by_side(
        partial(_client, cases[name], device, limit, seed) for device, name, seed in jobs
    )
    clients = dict(zip(jobs, found, strict=True))

    def by_seed(device: str, name: str) -> list[float]:
        return [clients[device, name, seed] for seed in seeds]

    rows = [_row(d, by_seed("", name), by_seed(d, name)) for d, name in TRIED_ON.items()]
    return [
        "How much of its NPV the client loses when the search does without one device, on the"
        " project where that device matters most. Each run"
        f" has one thread and {limit} s of CPU time, and its plan then gets a further response.",
        report.table(("Device", "Project", f"Mean of {len(seeds)} seeds", "Range"), rows),
    ]
