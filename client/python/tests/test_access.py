"""TLS and API keys."""

import pytest
from harness import PAPER, Server, command

import paysched
from paysched import v1


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    """A server with keys and mutual TLS. One self-signed certificate plays every part."""
    folder = tmp_path_factory.mktemp("secured")
    cert, key = folder / "cert.pem", folder / "key.pem"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    names = "subjectAltName=IP:127.0.0.1,DNS:paysched.test"
    command("openssl", *request.split(), "-addext", names, "-out", cert, "-keyout", key)
    server = Server(folder, "--tls-cert", cert, "--tls-key", key, "--tls-client-ca", cert)
    api_key = command("paysched", "key", "create", "planning", "--database", server.database)
    with server:
        yield server.address, api_key, {"ca": cert, "cert": cert, "key": key}


@pytest.mark.parametrize("server_name", [None, "paysched.test"])
def test_a_key_and_a_certificate_open_calls_and_streams(connect, secured, server_name):
    address, api_key, files = secured
    client = connect(address, api_key=api_key, tls=paysched.TLS(**files, server_name=server_name))
    assert client.submit(PAPER).result().status == v1.STATUS_OPTIMAL


def test_a_wrong_key_is_an_authentication_error(connect, secured):
    address, _, files = secured
    with pytest.raises(paysched.AuthenticationError):
        connect(address, api_key="wrong", tls=paysched.TLS(**files)).solve(PAPER)


@pytest.mark.parametrize("fault", [{"ca": None}, {"server_name": "other.test"}])
def test_a_server_that_is_not_the_trusted_one_is_refused(connect, secured, fault):
    address, api_key, files = secured
    client = connect(address, api_key=api_key, tls=paysched.TLS(**files | fault), retry_timeout=0)
    with pytest.raises(paysched.UnavailableError):
        client.submit(PAPER)


def test_a_key_does_not_leave_the_machine_in_clear_text(connect):
    with pytest.raises(ValueError, match="clear text"):
        connect("paysched.invalid:7420", api_key="secret")
