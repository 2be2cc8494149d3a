import gzip
import json
import socket
import time
from itertools import chain
from types import SimpleNamespace

import pytest

from tariffs._collecting import files
from tariffs._collecting.arrivals import Download, Failure, Page
from tariffs._collecting.web import Crawler, client, guard, limits

from .sites import Raw, Reply, Site, archive, page, redirect

PDF = b"%PDF-1.7 a list"


@pytest.fixture
def site(settings):
    settings.COLLECT_ALLOW_HOSTS = ["127.0.0.1"]
    settings.COLLECT_DELAY_MS = 0
    with Site({"/": page("/a.pdf"), "/a.pdf": PDF}) as served:
        yield served


@pytest.fixture
def visit():
    """Each call is a new run, which remembers the ones before."""
    memories = {}

    def run(url, explore=False):
        with Crawler(memories.get) as crawler:
            arrivals = list(crawler.visit(url, explore=explore))
        pages, downloads = ([a for a in arrivals if isinstance(a, k)] for k in (Page, Download))
        memories.update({a.url: json.loads(json.dumps(a.memory)) for a in pages + downloads})
        failures = [a for a in arrivals if isinstance(a, Failure)]
        said = " ".join(str(failure.message) for failure in failures)
        names = [file.name for download in downloads for file in download.files or []]
        return SimpleNamespace(
            pages=pages, downloads=downloads, failures=failures, said=said, names=names
        )

    return run


@pytest.fixture
def waits(monkeypatch):
    """The pauses that the crawler makes, on a clock that otherwise stands still."""
    made = []
    clock = SimpleNamespace(sleep=made.append, monotonic=lambda: sum(made), time=time.time)
    monkeypatch.setattr(client, "time", clock)
    return made


def test_documents_are_known_by_their_bytes(site, visit):
    named = {"Content-Type": "text/html", "Content-Disposition": "a; filename*=UTF-8''%C4%8D.pdf"}
    with Site({"/far.pdf": PDF}) as other:
        site["/"] = page(
            *(("/get?id=1", "Standard"), "/all", other.url("/far.pdf"), "ceni\u0301k 1.pdf#page=2"),
            *("/logo.png", "/a.docx", "mailto:a@example.test", "http://[", "/picture", "/about"),
        )
        site["/get?id=1"] = Reply(PDF, headers=named)
        site["/all"] = archive({"zipped.pdf": PDF})
        site["/ceni%CC%81k%201.pdf"] = PDF
        site["/picture"], site["/about"] = b"\x89PNG\0", page("/a.pdf")
        found = visit(site.url())
    assert sorted(found.names) == ["ceník 1.pdf", "far.pdf", "zipped.pdf", "č.pdf"]
    assert [(p.url, p.links_documents) for p in found.pages] == [(site.url(), True)]
    assert not found.failures and not {"/logo.png", "/a.docx", "/a.pdf"} & set(site.asked)


def test_a_source_may_be_a_document(site, visit):
    assert visit(site.url("/a.pdf")).names == ["a.pdf"]


def test_exploring_follows_relevant_links_of_the_site_two_deep(site, visit):
    with Site({"/plyn": page("/far.pdf")}) as other:
        site["/"] = page(("/x", "Zemní plyn"), ("/jobs", "Kariéra"), other.url("/plyn"), "/ceny")
        site["/x"] = page(("/y", "Ke stažení"), ("/", "Plyn"))
        site["/y"], site["/z"] = page("/a.pdf", ("/z", "Ceníky")), page("/deep.pdf")
        found = visit(site.url(), explore=True)
    assert [p.url for p in found.pages] == [site.url(path) for path in ("/", "/x", "/y")]
    assert (found.names, found.failures) == (["a.pdf"], [])
    assert not {"/jobs", "/deep.pdf", "/far.pdf"} & set(site.asked + other.asked)


def test_a_page_in_an_old_encoding_with_prices_of_its_own(site, visit):
    body = "<p>Plyn, Kč/MWh a stálý plat: 1 050,00 | 99,00 | 990,00 | 120,00"
    site["/"] = Reply(page(title="Ceník <září>", body=body).encode("cp1250"))
    site["/advert"] = page(body="Plyn za 990 Kč/MWh a nízký stálý plat")
    (found,) = visit(site.url()).pages
    assert (found.title, found.holds_a_price_list) == ("Ceník <září>", True)
    assert not visit(site.url("/advert")).pages[0].holds_a_price_list


def test_a_second_run_asks_conditionally_on_one_connection(site, visit):
    site["/"], site["/b.pdf"] = page("/a.pdf", "/b.pdf"), PDF
    visit(site.url())
    site.requests.clear()
    site["/b.pdf"] = PDF + b" changed"
    found = visit(site.url())
    assert [request.status for request in site.requests] == [404, 304, 304, 200]
    assert (found.downloads[0].files, found.names) == (None, ["b.pdf"])
    assert len({request.client_port for request in site.requests}) == 1


def test_a_date_is_sent_only_to_the_address_that_gave_it(site, visit):
    date = "Tue, 01 Dec 2026 10:00:00 GMT"
    site["/1"] = site["/2"] = Reply(PDF, headers={"Last-Modified": date})
    sent = []
    for target in ("/1", "/1", "/2"):
        site["/a.pdf"] = redirect(target)
        visit(site.url())
        sent.append(site.requests[-1].headers.get("If-Modified-Since"))
    assert sent == [None, date, None]


def test_an_address_is_fetched_once_a_run(site):
    site["/other"] = page("/a.pdf")
    with Crawler(lambda url: None) as crawler:
        first, _ = crawler.visit(site.url(), explore=False)
        second, _ = crawler.visit(site.url("/other"), explore=False)
    assert (len(first.files), second.files, site.asked.count("/a.pdf")) == (1, None, 1)


def trickle(start):
    return Raw(chain([start], (time.sleep(0.01) or b"x" for _ in range(1000))))


BAD_REPLIES = {
    "error 404": lambda: Reply(status=404),
    "error 500": lambda: Reply(status=500),
    "error 304": lambda: Reply(status=304),
    "redirects more": lambda: redirect("/bad.pdf"),
    "not a valid http": lambda: redirect("mailto:a@example.test"),
    "other than a document": lambda: page(title="Údržba"),
    "closed the connection": lambda: Raw([]),
    "broken one": lambda: Raw([b"HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n%PDF-"]),
    "damaged": lambda: b"PK\x03\x04 cut",
    "larger than 10 MB": lambda: Reply(
        gzip.compress(PDF + bytes(11 << 20), 1), headers={"Content-Encoding": "gzip"}
    ),
}


@pytest.mark.parametrize("cause", BAD_REPLIES)
def test_a_bad_document_is_a_failure_and_the_visit_goes_on(site, visit, cause):
    site["/"], site["/bad.pdf"] = page("/bad.pdf", "/a.pdf"), BAD_REPLIES[cause]()
    found = visit(site.url())
    assert cause in found.said and found.names == ["a.pdf"]
    assert [failure.address for failure in found.failures] == [site.url("/bad.pdf")]


def test_a_known_document_that_turns_into_a_page_is_a_failure(site, visit):
    site["/"], site["/7"] = page("/7"), PDF
    visit(site.url())
    site["/7"] = page(title="Údržba")
    assert "other than a document" in visit(site.url()).said


@pytest.mark.parametrize(
    "reply",
    [
        lambda request: time.sleep(1) or PDF,
        lambda request: trickle(b"HTTP/1.1 200 OK\r\nX: "),
        lambda request: trickle(b"HTTP/1.1 200 OK\r\n\r\n%PDF-"),
    ],
    ids=["silent", "headers", "body"],
)
def test_a_slow_answer_is_given_up(site, visit, monkeypatch, reply):
    def slowly(request):
        monkeypatch.setattr(limits, "SILENT_SECONDS", 0.2)
        monkeypatch.setattr(limits, "RESPONSE_SECONDS", 0.2)
        return Reply(status=404)

    site["/robots.txt"], site["/a.pdf"] = slowly, reply
    assert visit(site.url("/a.pdf")).said == "The site took too long to answer."


@pytest.mark.parametrize(
    ("limit", "most", "cause"),
    [
        ("PAGES", 3, "limit of 3 pages"),
        ("LINKS", 7, "limit of 7 links"),
        ("LINKS_ON_A_PAGE", 4, "more than 4 links"),
        ("PAGE_BYTES", 50, "page is larger"),
        ("VISIT_BYTES", 500, "MB"),
        ("VISIT_SECONDS", -1, "too long"),
    ],
)
def test_endless_links_end_in_a_failure(site, visit, monkeypatch, limit, most, cause):
    monkeypatch.setattr(limits, limit, most)
    site["/"] = site["*"] = lambda request: page(*(f"{request.path}cenik{n}/" for n in range(5)))
    assert cause in visit(site.url(), explore=True).said


def test_an_oversized_archive_is_named_on_every_run(site, visit, monkeypatch):
    monkeypatch.setattr(files, "MOST_UNPACKED_BYTES", 1000)
    site["/a.pdf"] = archive({"small.pdf": PDF, "large.pdf": PDF + bytes(1000)})
    for found in (visit(site.url()), visit(site.url())):
        assert found.names == ["small.pdf"] and found.failures[0].is_unreadable


@pytest.mark.parametrize(
    ("robots", "is_allowed"),
    [
        (b"\xef\xbb\xbfUser-agent: *\nDisallow: /*.pdf$", False),
        (b"User-agent: *\nDisallow: /\nAllow: /a", True),
        (b"User-agent: GasCompare\nDisallow: /\n\nUser-agent: *\nAllow: /", False),
        (Reply(status=403), True),
        (Reply(status=500), False),
        (Raw([]), False),
    ],
)
def test_robots_txt_holds_at_the_target_of_a_redirect(site, visit, robots, is_allowed):
    with Site({"/robots.txt": robots, "/a.pdf": PDF}) as other:
        site["/a.pdf"] = redirect(other.url("/a.pdf"))
        found = visit(site.url())
    assert ("/a.pdf" in other.asked, not found.failures) == (is_allowed, is_allowed)


def test_requests_are_a_second_apart_signed_and_without_cookies(site, visit, settings, waits):
    settings.COLLECT_DELAY_MS = 1000
    settings.OPERATOR, settings.CONTACT_EMAIL = "Řehoř", "a@example.test"
    site["/"] = Reply(page("/a.pdf").encode(), headers={"Set-Cookie": "a=b"})
    visit(site.url())
    headers = site.requests[-1].headers
    assert waits == [1, 1] and "Cookie" not in headers
    assert headers["User-Agent"] == "gascompare/1.0 (rehor; a@example.test)"


def test_a_proxy_in_the_environment_is_not_used(site, visit, monkeypatch):
    with Site() as proxy:
        monkeypatch.setenv("http_proxy", proxy.url())
        monkeypatch.setenv("no_proxy", "")
        assert (visit(site.url()).names, proxy.asked) == (["a.pdf"], [])


def test_a_short_retry_after_is_waited_for(site, visit, waits):
    replies = [PDF, Reply(status=429, headers={"Retry-After": "3"})]
    site["/a.pdf"] = lambda request: replies.pop()
    assert (visit(site.url()).names, waits) == (["a.pdf"], [3])


@pytest.mark.parametrize("after", ["3600", "Fri, 01 Jan 2027 00:00:00 GMT", ""])
def test_after_a_long_retry_after_the_host_is_left_alone(site, visit, waits, after):
    site["/"] = page("/a.pdf", "/b.pdf")
    site["/a.pdf"] = Reply(status=429, headers={"Retry-After": after})
    assert len(visit(site.url()).failures) == 2
    assert (site.asked, waits) == (["/robots.txt", "/", "/a.pdf"], [])


@pytest.fixture
def network(monkeypatch, settings):
    """A resolver and a transport that reach nothing. Every connection gets `reply`."""
    settings.COLLECT_ALLOW_HOSTS, settings.COLLECT_DELAY_MS = [], 0
    fake = SimpleNamespace(answers=[], connected=[], reply=b"404 No")
    ends = []

    def resolve(host, port, **options):
        return [(0, 0, 0, "", (address, port)) for address in fake.answers.pop(0)]

    def connect(address, timeout):
        fake.connected.append(address[0])
        ours, theirs = socket.socketpair()
        theirs.sendall(b"HTTP/1.0 %s\r\nContent-Length: 0\r\n\r\n" % fake.reply)
        ends.append(theirs)
        return ours

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    monkeypatch.setattr(guard, "create_connection", connect)
    yield fake
    for end in ends:
        end.close()


PUBLIC = "93.184.216.34"
NOT_PUBLIC = """127.0.0.1 10.0.0.1 192.168.0.1 169.254.0.1 100.64.0.1 0.0.0.0 224.0.0.1 192.0.0.8
::1 :: fe80::1 fd00::1 fec0::1 ff0e::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1::"""


@pytest.mark.parametrize("scheme", ["http", "https"])
@pytest.mark.parametrize("address", NOT_PUBLIC.split())
def test_only_public_addresses_are_connected_to(network, visit, scheme, address):
    network.answers = [[PUBLIC, address]]
    assert visit(f"{scheme}://supplier.test/").said == "supplier.test is not a public address."
    assert network.connected == []


def test_a_name_that_changes_its_address_is_refused(network, visit):
    network.answers = [[PUBLIC], ["10.0.0.1"]]
    assert "not a public address" in visit("http://supplier.test/").said
    assert network.connected == [PUBLIC]


def test_a_redirect_is_guarded(network, visit):
    network.answers = [[PUBLIC], ["10.0.0.1"]]
    network.reply = b"302 Found\r\nLocation: http://inner.test/"
    assert visit("http://supplier.test/").said == "inner.test is not a public address."
    assert network.connected == [PUBLIC]


@pytest.mark.parametrize("url", ["file:///a.pdf", "ftp://supplier.test/", "http://[", "", "a.pdf"])
def test_only_http_is_spoken(network, visit, url):
    assert visit(url).said == "This is not a valid http or https address."
