"""What the sections of one run share."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from bench import product
from bench.project import Json

T = TypeVar("T")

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


@dataclass(frozen=True)
class Settings:
    quick: bool
    shared: Path

    def pick(self, full: T, quick: T) -> T:
        return quick if self.quick else full

    def cases(self, collection: str) -> list[Case]:
        """Load a folder of the reference data with its listed answers."""
        folder = self.shared / "instances" / collection
        if not (folder / "answers.json").exists():
            raise MissingDataError(f"it needs {folder / 'answers.json'}, which is absent")
        answers = json.loads((folder / "answers.json").read_bytes())
        return [
            Case(name.removesuffix(".json"), json.loads((folder / name).read_bytes()), answer)
            for name, answer in answers.items()
        ]


SAMPLE_RULE = (
    "Each comes from its own seed, counting from 1. The deadline factor cycles through 0.4, 0.6"
    " and 0.8, and the floor factor through 0.8 and 1."
)


def table1_sample(activities: int, seed: int) -> Json:
    """Draw the Table 1 instance that stands for a seed in a sample, as SAMPLE_RULE says."""
    deadline, floor = DEADLINE_FACTORS[(seed - 1) % 3], FLOOR_FACTORS[(seed - 1) % 2]
    return product.generate(
        "table1", activities=activities, seed=seed, deadline_factor=deadline, floor_factor=floor
    )
