"""Real processes, on the kind of database that the suite runs on."""

import os
import shutil
import subprocess
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

from benchmarks.installation import ROOT

from .forked import ForkingInstallation

POSTGRES = os.environ.get("DATABASE_URL", "")
API = "/api/v1/compare/?area=gasnet&consumption=15000&date=2026-12-20"
RELEASED = "f0da1ce"
RELEASES = (RELEASED, "6f5fd21")
# For tests that share the installations below, which each worker would otherwise set up again.
ON_ONE_WORKER = pytest.mark.xdist_group("installations")


def checked_out(commit, tmp_path_factory):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"This needs a git clone that has the released commit, {commit}.")
    folder = tmp_path_factory.mktemp("released")
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    return folder


@pytest.fixture(scope="session")
def released_code(tmp_path_factory):
    folder = checked_out(RELEASED, tmp_path_factory)
    # That release had no Brotli. With it, its `setup` would spend most of its time compressing.
    (folder / "brotli.py").write_text("raise ImportError")
    return folder


@pytest.fixture(scope="session")
def static_files(tmp_path_factory):
    """Compressing them takes seconds, and gives the same for every site."""
    return tmp_path_factory.mktemp("static")


@pytest.fixture(scope="session")
def install(tmp_path_factory, static_files):
    """Makes installations, each with a database of its own: empty, or a copy of that of `like`."""
    databases = []

    def run(statement):
        with psycopg.connect(POSTGRES, autocommit=True) as connection:
            connection.execute(statement)

    def install(sqlite=False, like=None, own_static_files=False, **settings):
        folder, url = tmp_path_factory.mktemp("site"), ""
        if like:
            shutil.copytree(like.directory, folder, symlinks=True, dirs_exist_ok=True)
        elif not own_static_files:
            (folder / "static").symlink_to(static_files)
        if POSTGRES and not sqlite:
            databases.append(f"test_{uuid4().hex}")
            original = urlsplit(like.environment["DATABASE_URL"]).path[1:] if like else "template1"
            run(f"CREATE DATABASE {databases[-1]} TEMPLATE {original}")
            url = urlsplit(POSTGRES)._replace(path=databases[-1]).geturl()
        return ForkingInstallation(folder, url, **settings)

    yield install
    for name in databases:
        run(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def first_start(install):
    """A new installation, and what `serve` and then its first `setup` said."""
    site = install()
    return site, site.run("serve", expect=1), site.run("setup")


@pytest.fixture(scope="session")
def set_up(install, first_start):
    """Makes installations on which `setup` has run."""
    return lambda **settings: install(like=first_start[0], **settings)
