"""What the sections of one run share."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from bench import product
from bench.project import Json, Project

T = TypeVar("T")

OWN_DATA = product.ROOT / "solver" / "testdata"
SIZES = (10, 20, 30, 40)
DEADLINE_FACTORS = (0.4, 0.6, 0.8)
FLOOR_FACTORS = (0.8, 1.0, 1.2)


class MissingDataError(Exception):
    """A section needs reference data that is not there."""


@dataclass(frozen=True)
class Case:
    name: str
    instance: Json
    answer: Json

    @property
    def activities(self) -> int:
        return len(self.instance["activities"])

    @property
    def price(self) -> float:
        return Project(self.instance).price


@dataclass(frozen=True)
class Settings:
    quick: bool
    shared: Path

    def pick(self, full: T, quick: T) -> T:
        return quick if self.quick else full

    def cases(self, collection: str) -> list[Case]:
        """Load a folder of instances with its listed answers."""
        answers = self._read(collection, "answers.json")
        return [
            Case(name.removesuffix(".json"), json.loads(self._read(collection, name)), answer)
            for name, answer in json.loads(answers).items()
        ]

    def large(self, name: str) -> Json:
        instance: Json = json.loads(self._read("large", f"{name}.json"))
        return instance

    def large_cases(self, listing: str) -> list[Case]:
        """Load a list of answers on the large projects, each with its own terms if it has any."""
        cases = []
        for answer in map(json.loads, self._read("large", f"{listing}.jsonl").splitlines()):
            name = answer["file"].removesuffix(".json")
            instance = self.large(name)
            instance["terms"] = answer.get("terms", instance["terms"])
            cases.append(Case(name, instance, answer))
        return sorted(cases, key=lambda case: case.activities)

    def packaged_cases(self) -> list[Case]:
        """Load the real projects that have a work breakdown, each with its terms and answers."""
        cases = []
        for answer in map(json.loads, self._read("packaged", "cases.jsonl").splitlines()):
            instance = json.loads(self._read("packaged", answer["file"]))
            instance["terms"] = answer["terms"]
            cases.append(Case(answer["file"].removesuffix(".json"), instance, answer))
        return cases

    def shared_file(self, name: str) -> Path:
        path = self.shared / name
        if not path.exists():
            raise MissingDataError(f"it needs {path}, which is absent")
        return path

    def _read(self, collection: str, name: str) -> bytes:
        folder = OWN_DATA if (OWN_DATA / collection).exists() else self.shared / "instances"
        if not (path := folder / collection / name).exists():
            raise MissingDataError(f"it needs {path}, which is absent")
        return path.read_bytes()


def release_probe() -> Path:
    if not product.RELEASE_PROBE.exists():
        raise MissingDataError(f"it needs a build of commit {product.RELEASE}, which is absent")
    return product.RELEASE_PROBE


def with_terms(instance: Json, **terms: object) -> Json:
    return instance | {"terms": instance["terms"] | terms}


def table1_sample(activities: int, seed: int) -> Json:
    """Draw the Table 1 instance that stands for a seed in a sample."""
    deadline, floor = DEADLINE_FACTORS[(seed - 1) % 3], FLOOR_FACTORS[(seed - 1) % 2]
    return product.generate(
        "table1", activities=activities, seed=seed, deadline_factor=deadline, floor_factor=floor
    )
