import pytest
from bench import peers, product
from bench.ledger import check_plan
from bench.project import Project, WrongAnswerError
from bench.sections.responses import require_agreement

CASES = [
    ("HiGHS", "time-indexed", "table1", {"activities": 20, "seed": 1}),
    (
        "HiGHS",
        "time-indexed",
        "project",
        {"activities": 10, "periods": 30, "payments": 3, "seed": 2},
    ),
    ("HiGHS", "discount-factor", "table1", {"activities": 30, "seed": 3}),
    ("HiGHS", "discount-factor", "table1", {"activities": 40, "seed": 4}),
    (
        "HiGHS",
        "discount-factor",
        "project",
        {"activities": 25, "modes": 1, "payments": 6, "seed": 5},
    ),
    (
        "HiGHS",
        "discount-factor",
        "project",
        {"activities": 20, "modes": 2, "payments": 4, "seed": 6},
    ),
    (
        "HiGHS",
        "discount-factor",
        "project",
        {"activities": 15, "modes": 3, "payments": 5, "seed": 7},
    ),
    ("CP-SAT", "time-indexed", "table1", {"activities": 20, "seed": 8}),
    ("CP-SAT", "discount-factor", "project", {"activities": 4, "payments": 2, "seed": 9}),
]


@pytest.mark.parametrize(("peer", "formulation", "kind", "flags"), CASES)
def test_respond_proves_the_same_npv_as_a_peer(peer, formulation, kind, flags):
    instance = product.generate(kind, **flags)
    pay = product.random_payment_set(instance, flags["seed"])
    ours = product.respond(instance, pay, 120)
    theirs = peers.respond(peer, formulation, instance, pay, 120)
    assert ours.response_proven
    assert theirs.proven
    require_agreement(instance, ours, theirs)


@pytest.mark.parametrize("difference", [-1, 1])
def test_proofs_that_differ_are_an_error(difference):
    ours = product.Run({"plan": {"contractorNpv": 50, "responseProven": True}}, 0, 0, [], 0)
    with pytest.raises(WrongAnswerError):
        require_agreement(product.generate("table1"), ours, peers.Answer(50 + difference, True, 0))


def test_a_plan_that_is_wrong_does_not_count():
    instance = product.generate("project", activities=8, payments=3)
    plan = product.respond(instance, product.random_payment_set(instance, 1), 120).plan
    project = Project(instance)
    with pytest.raises(WrongAnswerError, match="contractorNpv"):
        check_plan(project, plan | {"contractorNpv": plan["contractorNpv"] + 1})
    with pytest.raises(WrongAnswerError, match="not a payment set"):
        check_plan(project, plan | {"payments": plan["payments"][1:]})
    with pytest.raises(WrongAnswerError, match=r"is broken|does not fit"):
        check_plan(project, plan | {"events": [{"id": event["id"]} for event in plan["events"]]})


@pytest.mark.parametrize("peer", peers.PEERS)
def test_a_peer_improves_on_a_poor_start(peer):
    instance = product.generate("project", activities=4, payments=2, seed=9)
    poor = product.solve(instance, None, "random").plan
    assert peers.improve(peer, instance, poor, 120).contractor > poor["contractorNpv"]
