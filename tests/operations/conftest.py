"""Real processes, on the kind of database that the suite runs on."""

import os
import subprocess
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

from benchmarks.installation import ROOT, Installation

POSTGRES = os.environ.get("DATABASE_URL", "")
API = "/api/v1/compare/?area=gasnet&consumption=15000&date=2026-12-20"
RELEASED = "f0da1ce"


@pytest.fixture(scope="session")
def released_code(tmp_path_factory):
    archive = subprocess.run(["git", "archive", RELEASED], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"This needs a git clone that has the released commit, {RELEASED}.")
    folder = tmp_path_factory.mktemp("released")
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    return folder


@pytest.fixture
def install(tmp_path_factory):
    """Makes installations, each with an empty database of its own."""
    databases = []

    def run(statement):
        with psycopg.connect(POSTGRES, autocommit=True) as connection:
            connection.execute(statement)

    def install(sqlite=False, **settings):
        url = ""
        if POSTGRES and not sqlite:
            databases.append(f"test_{uuid4().hex}")
            run(f"CREATE DATABASE {databases[-1]}")
            url = urlsplit(POSTGRES)._replace(path=databases[-1]).geturl()
        return Installation(tmp_path_factory.mktemp("site"), url, **settings)

    yield install
    for name in databases:
        run(f"DROP DATABASE {name} WITH (FORCE)")
