import os
from datetime import UTC, datetime
from io import StringIO

import pytest
import time_machine
from django.contrib.auth.models import Group
from django.core.management import call_command
from django.utils import translation
from hypothesis import HealthCheck, settings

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


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(NOW) as traveller, translation.override("en"):
        yield traveller


def load_shipped():
    if not Area.objects.exists():
        take_shipped(read_fixtures())
        create_editors_group()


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
