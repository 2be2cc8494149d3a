"""A database and a backup written by each released commit open whole in this one."""

import json
import shutil

import pytest

from benchmarks.installation import ROOT

from .conftest import ON_ONE_WORKER, RELEASES, checked_out

pytestmark = ON_ONE_WORKER
STEPS = ROOT / "tests" / "operations" / "released_site.py"


def shell(site, code):
    return site.run("shell", "--no-imports", "--command", f"{STEPS.read_text('utf-8')}\n{code}")


def described(site):
    return json.loads(shell(site, "describe()").splitlines()[0])


def known_to(old, new):
    """`new` without the JSON fields that were added since."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {name: known_to(value, new[name]) for name, value in old.items()}
    if isinstance(old, list) and len(old) == len(new):
        return list(map(known_to, old, new))
    return new


@pytest.fixture(scope="session")
def worked_in(install, released_code):
    """A site of the released commit that staff have worked in."""
    site = install(own_static_files=True)
    site.code = released_code
    site.run("setup")
    shell(site, "do_staff_work()")
    return site


@pytest.fixture(scope="session")
def backup(worked_in, tmp_path_factory):
    file = tmp_path_factory.mktemp("backup") / "released.gz"
    worked_in.run("backup", file)
    return file


@pytest.fixture
def released(worked_in, install):
    site = install(like=worked_in)
    site.code = worked_in.code
    return site


def with_source_permissions(facts):
    """The Editors group gains them on an upgrade."""
    has_password, permissions = facts["account"]
    gained = [f"tariffs.{action}_source" for action in ("view", "add", "change", "delete")]
    return facts | {"account": [has_password, sorted(permissions + gained)]}


def without_caveat_dates(export):
    """They are two new columns at the end; the released ones must stay the same to the byte."""
    assert export.partition("\n")[0].endswith(",rise_expected_on,supply_starts_on")
    return "".join(line.rsplit(",", 2)[0] + "\n" for line in export.splitlines())


def test_a_released_database_and_its_backup_give_the_same_answers(released, backup, install):
    before = with_source_permissions(described(released))
    restored = install()
    restored.run("restore", backup)
    released.code = ROOT
    for site in (released, restored):
        site.run("setup")
        after = described(site)
        for old, new in zip(before["answers"], after["answers"], strict=True):
            new["warnings"] = [w for w in new["warnings"] if w in old["warnings"]]
        after["export"] = without_caveat_dates(after["export"])
        assert known_to(before, after) == before
    shell(restored, "revert('FIDELITY', 1); assert bands_of('FIDELITY')[0].czk_per_month != 77")

    assert "Added: 10, updated: 46, kept yours: 0, withdrawn: 0" in released.run("update_prices")
    assert released.run("export_offers").count("ČEZ,Plyn na dobu neurčitou,gasd ppd") == 14
    released.run("restore", backup, "--replace")
    assert without_caveat_dates(released.run("export_offers")) == before["export"]


def test_the_second_release_and_its_backup_open_too(install, tmp_path_factory):
    site, restored = install(), install()
    site.code = checked_out(RELEASES[1], tmp_path_factory)
    file = site.code / "backup.gz"
    site.run("setup")
    before = json.loads(shell(site, "do_staff_work(); describe()").splitlines()[0])
    site.run("backup", file)
    restored.run("restore", file)
    site.code = ROOT
    for upgraded in (site, restored):
        upgraded.run("setup")
        after = described(upgraded)
        after["export"] = without_caveat_dates(after["export"])
        assert known_to(before, after) == with_source_permissions(before)
    assert "added: source: https://www.utylis.cz/ceniky/" in restored.run("update_prices")


def test_ids_are_not_given_out_again_and_the_harm_done_is_mended(
    worked_in, backup, install, static_files
):
    harmed, fresh = install(own_static_files=True), install()
    shutil.copytree(worked_in.directory / "static", harmed.directory / "static")
    harmed.code = worked_in.code
    for site in (harmed, fresh):
        site.run("restore", backup)
        site.run("setup")
    shell(harmed, "suffer_from_reused_ids(); assert not bands_of('GAZIA')")
    harmed.code = ROOT
    (harmed.directory / "static").rename(harmed.directory / "released-static")
    (harmed.directory / "static").symlink_to(static_files)
    harmed.run("setup")
    shell(harmed, "assert_unharmed(); revert('NaPevno 3R', 1); assert_unharmed()")
    shell(fresh, "suffer_from_reused_ids(); assert_unharmed()")
