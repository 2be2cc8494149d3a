import gc
import os
import sqlite3
from datetime import UTC, datetime
from io import StringIO

import pytest
import time_machine
from django.contrib.auth.models import Group
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection
from django.utils import translation
from hypothesis import HealthCheck, settings

from tariffs.catalogue import cache
from tariffs.catalogue.load import load_catalogue
from tariffs.editing.editors import create_editors_group
from tariffs.editing.shipped import read_fixtures, take_shipped
from tariffs.models import Area

from .builders import PASSWORD

NOW = datetime(2026, 12, 20, 10, tzinfo=UTC)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"CI allows no skip: {report.longrepr}"
    return report


@pytest.hookimpl(trylast=True)  # after -k has chosen
def pytest_collection_modifyitems(items):
    """Without a test that asks for the database, pytest-django would create none to read from."""
    if not any("db" in item.fixturenames or item.get_closest_marker("django_db") for item in items):
        for item in (item for item in items if "catalogue" in item.fixturenames):
            item.add_marker(pytest.mark.django_db)


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(NOW) as traveller, translation.override("en"):
        yield traveller


@pytest.fixture(scope="session", autouse=True)
def quick_reloads():
    """A worker collects garbage after each reload. Here that would walk all of pytest each time."""
    gc.freeze()
    gc.set_threshold(20_000)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "_spare_the_collector", lambda: None)
        yield


_snapshots = []


def load_shipped():
    """On SQLite, from a snapshot if a transactional test has emptied the database."""
    if Area.objects.exists():
        return
    can_copy = connection.vendor == "sqlite" and not connection.in_atomic_block
    if can_copy and _snapshots:
        _snapshots[0].backup(connection.connection)
        ContentType.objects.clear_cache()
        return
    take_shipped(read_fixtures())
    create_editors_group()
    if can_copy:
        _snapshots.append(sqlite3.connect(":memory:"))
        connection.connection.backup(_snapshots[0])


@pytest.fixture(autouse=True)
def _shipped_again(request, django_db_blocker):
    """Outside the test's transaction, so that the tests after it needn't load them each."""
    if "db" in request.fixturenames:
        request.getfixturevalue("django_db_setup")
        with django_db_blocker.unblock():
            load_shipped()


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        load_shipped()


@pytest.fixture(scope="session")
def catalogue(django_db_setup, django_db_blocker):
    """The shipped prices as values."""
    with django_db_blocker.unblock():
        load_shipped()
        return load_catalogue()


@pytest.fixture
def shipped(db):
    """The shipped prices in the database, again if a transactional test has emptied it."""
    load_shipped()


@pytest.fixture
def api(client, shipped):
    def get(status=200, **changes):
        asked = {"area": "gasnet", "consumption": "15000"} | changes
        response = client.get("/en/api/v1/compare/", asked)
        assert response.status_code == status, response.content
        return response.json()

    return get


@pytest.fixture
def command(shipped):
    def run(*arguments):
        run.output = StringIO()
        call_command(*map(str, arguments), stdout=run.output, stderr=run.output)
        return run.output.getvalue()

    return run


@pytest.fixture
def editor(shipped, django_user_model):
    user = django_user_model.objects.create_user("editor", password=PASSWORD, is_staff=True)
    user.groups.add(Group.objects.get(name="Editors"))
    return user


@pytest.fixture
def staff(client, editor):
    client.force_login(editor)
    return client
