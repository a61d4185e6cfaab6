import json

import pytest
from bench import peers, product
from bench.project import Project
from bench.sections.bases import BASES, on_each_basis
from bench.sections.responses import require_agreement
from bench.settings import OWN_DATA, with_terms


@pytest.mark.parametrize("name", ["terms", "bases", "named"])
def test_the_evaluation_agrees_on_the_listed_contract_games(name):
    lines = (OWN_DATA / "contracts" / f"{name}.jsonl").read_bytes().splitlines()
    for game in map(json.loads, lines[::2]):
        run = product.solve(game["instance"], 120)  # it values the plan again
        assert run.result["status"] == game["status"]


@pytest.mark.parametrize(
    ("term", "limit"),
    [
        ("contractorFloor", 1e9),
        ("minPayment", 1e9),
        ("maxPayment", 1),
        ("maxFinalPayment", 1),
        ("maxPaymentGap", 1),
        ("minPaymentGap", 10_000),
        ("fundingLimit", 0),
    ],
)
def test_the_evaluation_names_what_a_response_misses(term, limit):
    instance = with_terms(product.generate("project", activities=8, payments=3), **{term: limit})
    assert product.respond(instance, product.random_payment_set(instance, 1), 120).misses == [term]


@pytest.mark.parametrize("basis", range(len(BASES)), ids=BASES)
@pytest.mark.parametrize(
    "flags", [["--advance=10%"], ["--damages=none", "--damages-cap=none", "--overhead=300"]]
)
def test_respond_proves_the_same_npv_as_both_peers_on_each_basis(basis, flags):
    drawn = product.generate("project", activities=30, modes=1, periods=120, payments=5, seed=basis)
    staged = product.convert(drawn, "--contract=typical", *flags)
    instance, pay = on_each_basis(staged, product.random_payment_set(staged, 1))[basis]
    assert Project(instance).basis == BASES[basis]
    ours = product.respond(instance, pay, 120)
    assert ours.response_proven
    for peer, model in (
        ("maximum flow", "closure"),
        ("HiGHS", "weights" if basis < 2 else "closure"),
    ):
        theirs = peers.respond(peer, model, instance, pay, 120)
        assert theirs.proven
        require_agreement(instance, ours, theirs)
