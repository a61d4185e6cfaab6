import json
import random

import pytest
from bench import simulations
from bench.peers import numpy_simulation
from bench.project import Project, schedule
from bench.settings import OWN_DATA


def contracts():
    lines = (OWN_DATA / "contracts" / "bases.jsonl").read_bytes().splitlines()
    games = [game for game in map(json.loads, lines) if game["status"] == "STATUS_OPTIMAL"]
    found = [game["instance"] for game in games if not Project(game["instance"]).chosen]
    assert len({(Project(c).basis, Project(c).rigid) for c in found}) == 5
    return found


def policy(simulation):
    return numpy_simulation.targets_of(simulation), schedule(simulation["plan"])[1]


def test_numpy_replays_a_contract_as_paysched_does():
    rng = random.Random(1)
    for contract in contracts():
        durations = {a["id"]: rng.randrange(9) for a in contract["activities"][1:]}
        ours, _ = simulations.simulate(contract, durations={"periods": durations})
        targets, modes = policy(ours)
        theirs = numpy_simulation.replay(contract, targets, durations, modes)
        assert [theirs.finish[0], theirs.client[0], theirs.contractor[0]] == pytest.approx(
            [ours[figure]["mean"] for figure in ("finish", "clientNpv", "contractorNpv")], abs=1e-6
        )


def test_numpy_draws_the_same_means_as_paysched():
    rng = random.Random(2)
    for contract in contracts()[::3]:
        contract["uncertainty"] = {"spread": rng.uniform(0.1, 0.8), "correlation": rng.random()}
        for mode in contract["activities"][0]["modes"]:
            mode |= {"shortest": 0, "longest": mode.get("duration", 0) + 6}
        ours, _ = simulations.simulate(contract, draws=40_000)
        targets, modes = policy(ours)
        theirs = numpy_simulation.simulate(contract, targets, 40_000, 1, modes)
        for figure, drawn in (("finish", theirs.finish), ("contractorNpv", theirs.contractor)):
            allowed = 1e-6 + 6 * ours[figure]["standardError"]
            assert drawn.mean() == pytest.approx(ours[figure]["mean"], abs=allowed)
