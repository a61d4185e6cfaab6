"""Answer a list of replays on standard input with the checker in the given folder."""

import json
import sys

sys.path.insert(0, sys.argv[1])
from check_result import replay

answers = []
for case in json.load(sys.stdin):
    request, simulation = case["request"], case["simulation"]
    targets = {target["event"]: target["time"] for target in simulation.get("targets", [])}
    durations = request["durations"].get("periods", {})
    plan = {"stages": []} | simulation["plan"]
    answers.append(replay(request["instance"], plan, targets, durations))
json.dump(answers, sys.stdout)
