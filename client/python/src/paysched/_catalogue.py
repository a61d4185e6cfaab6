"""The contract terms, as the server describes them in terms.json."""

import json
from importlib.resources import files
from typing import NamedTuple


class Term(NamedTuple):
    kind: str
    flag: str
    sets: str  # The field of v1.Terms that it becomes, if there is one.


TERMS = {
    term["field"]: Term(term["kind"], term["flag"], term["sets"])
    for term in json.loads(files("paysched").joinpath("terms.json").read_bytes())["terms"]
}
KEYWORD_OF_FLAG = {
    term.flag.removeprefix("--").replace("-", "_"): name for name, term in TERMS.items()
}


def kind_of(name: str) -> str:
    """Returns a term's kind, and "" for any other name."""
    return TERMS[name].kind if name in TERMS else ""
