"""A server of API revision 1 would ignore later fields, so it must not get them."""

import re

import pytest
from harness import PAPER

import paysched
from paysched import v1

DISPENSABLE = {"packages", "uncertainty", "typed_terms", "package"}


@pytest.fixture
def calls():
    return []


@pytest.fixture
def older(calls):
    def answering(response):
        return lambda request, _: calls.append(request) or response

    return {
        "CreateRun": answering(v1.CreateRunResponse()),
        "ExportPlan": answering(v1.ExportPlanResponse()),
        "ImportProject": answering(v1.ImportProjectResponse()),
        "Solve": answering(iter([v1.SolveResponse(progress={"result": {}})])),
    }


def refusing(field):
    return pytest.raises(paysched.UnsupportedError, match=f"^{re.escape(field)} needs API revision")


def something(kind, field):
    """Returns a value for a field, which is 0 where 0 differs from unset."""
    empty = getattr(kind(), field.name)
    if field.containing_oneof or hasattr(empty, "ListFields"):
        return empty
    if isinstance(empty, int | float | str | bytes):
        return {str: "x", bytes: b"x"}.get(type(empty)) or type(empty)(1)
    if hasattr(empty, "keys"):
        return {"k": empty["k"]}
    return [{} if field.message_type else "x" if field.type == field.TYPE_STRING else 1]


@pytest.mark.parametrize(
    ("kind", "last_released", "path", "place"),
    [
        (v1.Instance, 6, "instance.", lambda part: part),  # with notes
        (v1.Terms, 8, "instance.terms.", lambda part: v1.Instance(terms=part)),
        (v1.Activity, 8, "instance.activities[1].", lambda p: v1.Instance(activities=[{}, p])),
        (v1.ContractTerms, 10, "terms.", None),
        (v1.ImportOptions, 9, "options.", None),
    ],
)
def test_it_is_sent_every_released_field_and_no_later_one(
    scripted, older, calls, kind, last_released, path, place
):
    client = scripted(older)

    def send(name, value):
        if place:
            client.submit(place(kind(**{name: value})))
        else:
            client.import_project(b"", **{name: value})

    for field in kind.DESCRIPTOR.fields:
        calls.clear()
        if field.number <= last_released or field.name in DISPENSABLE:
            send(field.name, something(kind, field))
            assert len(calls) == 1
        else:
            with refusing(path + field.name):
                send(field.name, something(kind, field))
            assert not calls


def test_it_is_not_asked_for_later_calls_but_exports_a_later_result(scripted, older, calls):
    client, result = scripted(older), v1.Result(instance_fingerprint="f", plan=v1.Plan(finish=3))
    with refusing("Compare"):
        client.compare(PAPER)
    with refusing("result"):
        client.evaluate_result(PAPER, result)
    with refusing("comparison"):
        client.export_plan(PAPER, result, "html", comparison=v1.Comparison())
    client.export_plan(PAPER, result, "html")
    assert len(calls) == 1


@pytest.mark.parametrize("mixed", [False, True])
def test_a_stream_is_checked_too_and_so_is_an_older_replicas_answer(scripted, older, calls, mixed):
    newer = {"GetServerInfo": lambda *_: v1.GetServerInfoResponse(api_revision=2)}
    client = scripted(older | newer if mixed else older)
    for call in (client.solve, client.submit):
        with refusing("instance.terms.payment_delay"):
            call(paysched.load_instance(PAPER, terms={"payment_delay": 1}))
    assert len(calls) == 2 * mixed


def test_it_is_sent_a_copy_without_what_no_answer_depends_on(scripted, older, calls):
    activity = {"id": "a", "package": "p", "modes": [{"duration": 5, "shortest": 4, "longest": 9}]}
    instance = v1.Instance(activities=[activity], packages=[{"id": "p"}], uncertainty={})
    client = scripted(older)
    client.submit(instance)
    client.solve(instance)
    plain = v1.Instance(activities=[{"id": "a", "modes": [{"duration": 5}]}])
    assert [request.instance for request in calls] == [plain, plain]
    assert instance.packages


def test_revision_two_gets_no_later_value_or_call(scripted, older, calls):
    info = v1.GetServerInfoResponse(api_revision=2)
    client, paper = (
        scripted(older | {"GetServerInfo": lambda *_: info}),
        paysched.load_instance(PAPER),
    )
    with refusing("instance.terms.basis"):
        client.submit(paysched.load_instance(PAPER, terms={"basis": "deliverables"}))
    with refusing("Simulate"):
        client.simulate(paper)
    with refusing("Propose"):
        client.propose(paper)
    with refusing("proposal_options"):
        client.submit_proposal(paper)
    with refusing("start"):
        client.compare(paper, start=v1.Plan())
    assert not calls
