import gzip
import logging
import re
import socket
from contextlib import ExitStack
from copy import copy

from benchmarks.catalogues import offer_rows
from gascompare import __version__
from gascompare.logs import PrivateFormatter
from tariffs.spreadsheets import csv_text
from tests.builders import ROW, SECOND_ROW, as_csv, find

from .conftest import API, ON_ONE_WORKER, POSTGRES

pytestmark = ON_ONE_WORKER


def test_setup_then_serve(first_start, set_up):
    _original, too_early, welcome = first_start
    assert "Run the `setup` command first" in too_early
    assert "createsuperuser" in welcome
    site = set_up()
    [compressed] = (site.directory / "static").glob("plotly.min.*.js.gz")
    written = compressed.stat().st_ctime_ns
    assert "Loaded" not in site.run("setup")
    assert compressed.stat().st_ctime_ns == written

    with site.serving() as server:
        assert server.json("/healthz") == {"status": "ok"}
        _response, packed = server.get(API.replace("/api/v1", ""), Accept_Encoding="gzip")
        assert len(packed) < 60_000
        [plotly] = re.findall(r"/static/plotly\.min\.\w{12}\.js", gzip.decompress(packed).decode())
        response, script = server.get(plotly, Accept_Encoding="gzip")
        assert "immutable" in response.headers["Cache-Control"]
        assert response.headers["Content-Encoding"] == "gzip"
        response, smaller = server.get(plotly, Accept_Encoding="gzip, br")
        assert response.headers["Content-Encoding"] == "br"
        assert len(smaller) < len(script) * 0.9
        assert b"DEBUG" not in server.get("/nothing/")[1]

        server.get("/compare/?postcode=60200&consumption=1")
        server.get(
            "/api/v1/compare/?eic=27ZG100Z0000000X", Referer="http://localhost/?postcode=60200"
        )
        with socket.create_connection(("127.0.0.1", server.port)) as connection:
            connection.sendall(b"GET /compare/?postcode=60200\r\n\r\n")
            connection.recv(1000)
    log = server.log.read_text()
    assert "GET /compare/ 302" in log
    assert not re.search("60200|27ZG", log)


def test_two_servers_see_one_edit(install, set_up, tmp_path):
    first = set_up()
    second = copy(first)
    if POSTGRES:  # another host: nothing is shared but the database
        url = first.environment["DATABASE_URL"]
        second = install(sqlite=True, own_static_files=True, DATABASE_URL=url)
        second.run("setup")
    (tmp_path / "new.csv").write_text(as_csv(ROW, SECOND_ROW), encoding="utf-8")
    with first.serving(workers=2) as one, second.serving(workers=2) as other:
        servers = [one, other] * 4
        assert [len(server.json(API)["offers"]) for server in servers] == [109] * 8
        first.run("import_offers", tmp_path / "new.csv")
        for server in servers:
            assert find(server.json(API)["offers"], ROW["supplier"])["rank"] == 1


def test_an_import_killed_half_way_leaves_the_old_catalogue_whole(set_up, tmp_path):
    site = set_up()
    before = site.run("export_offers")
    (tmp_path / "big.csv").write_text(csv_text(offer_rows(1500)))
    with site.serving() as server, (tmp_path / "out").open("w") as output:
        with site.start("import_offers", tmp_path / "big.csv", stdout=output) as importing:
            assert any(line.startswith("Writing: 500 of 1500") for line in importing.stderr)
            importing.kill()
        assert len(server.json(API)["offers"]) == 109
    assert site.run("export_offers") == before


def test_a_public_host_turns_https_on_and_passes_the_deploy_check(set_up):
    site = set_up(GASCOMPARE_ALLOWED_HOSTS="gas.example")
    assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING")
    with site.serving() as server:
        assert server.get("/", Host="gas.example")[0].headers["Location"] == "https://gas.example/"
        assert server.get("/", Host="gas.example", X_Forwarded_Proto="https")[0].status == 200
        assert server.get("/", Host="other.example")[0].status == 400
        assert server.get("/healthz")[0].status == 200


def test_a_bad_setting_is_named(install):
    assert "PORT must be a number" in install(sqlite=True, PORT="http").run("serve", expect=1)


def test_the_development_servers_log_is_private_too():
    record = logging.makeLogRecord({"msg": '"GET /compare/?postcode=602 00&x=1 HTTP/1.1" 302'})
    assert PrivateFormatter().format(record) == '"GET /compare/?… HTTP/1.1" 302'


def test_refused_uploads_that_keep_their_connections_hold_up_nobody(set_up):
    head = b"POST /api/v1/invoice/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: 20000000\r\n\r\n"
    with set_up().serving() as server, ExitStack() as stack:
        server.json(API)
        address = ("127.0.0.1", server.port)
        refused = [stack.enter_context(socket.create_connection(address)) for _ in range(12)]
        for connection in refused:
            connection.sendall(head)
        assert all(connection.recv(100).startswith(b"HTTP/1.1 400") for connection in refused)
        assert server.json("/healthz") == {"status": "ok"}
        # Had the page waited for them, the first would be closed by now, and this would fail.
        refused[0].sendall(bytes(20_000_000))


def test_the_version_is_ours(set_up):
    assert set_up().run("--version").strip() == f"gascompare {__version__}"
