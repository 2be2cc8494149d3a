import gzip
import json

import pytest

from tests.builders import ROW, SECOND_ROW, as_csv

from .conftest import API, ON_ONE_WORKER, POSTGRES

pytestmark = ON_ONE_WORKER
ADD_STAFF_WORK = """
from django.contrib.auth.models import Group, User
from tariffs.editing import publishing, store
user = User.objects.create_user("editor", password="secret")
user.groups.add(Group.objects.get())
publishing.new_period(store.PRICE_LISTS, store.PRICE_LISTS.model.objects.first(), user)

from tariffs import models
from tariffs.catalogue.sheets import _prices_digest
row = models.PriceList.objects.get(product__supplier__name="MND Energie", for_households=True)
supplier = row.product.supplier
document = models.CollectedDocument.objects.create(
    sha256="a", name="ceník.pdf", content=bytes(range(256)), readings={"price": "1.50"}
)
models.CollectedDocument.objects.create(sha256="b", name="terms.pdf", is_dismissed=True)
models.Source.objects.create(supplier=supplier, url="https://plyn.example/", on_sale=True)
prices = _prices_digest(store.PRICE_LISTS.one(row.pk))
models.Verification.objects.create(
    price_list=row, verified_on="2026-12-19", prices=prices, document=document
)
finding = models.Finding.objects.create(key="a", kind="new", state="dismissed", decided_by=user)
finding.documents.add(document)
models.ProductAlias.objects.create(supplier=supplier, title="plyn", product="Plyn")
run = models.CollectRun.objects.create(documents=[{"outcome": "new"}])
models.UploadedFile.objects.create(run=run, name="waiting.pdf", content=b"%PDF")
"""
DESCRIBE = """
from django.contrib.auth.models import User
from django.core.management import call_command
from reversion.models import Version
from tariffs.models import PriceList
user, draft = User.objects.get(), PriceList.objects.get(status="draft")
print(user.check_password("secret"), sorted(user.get_all_permissions()), draft.replaces)
for version in Version.objects.get_for_object(draft):
    print(version.revision.user, version.revision.date_created, version.field_dict)
from tariffs import models
assert bytes(models.Finding.objects.get().documents.get().content) == bytes(range(256))
assert models.CollectedDocument.objects.get(is_dismissed=True).content is None
for name in ("Source", "Verification", "Finding", "ProductAlias", "CollectRun"):
    print(list(getattr(models, name).objects.order_by("pk").values()))
print(models.Verification.objects.get().document.readings)
print(end="\\f")
call_command("export_offers")
"""


def state(site):
    with site.serving() as server:
        rankings = [server.json(API), server.json(f"{API}&category=business&horizon=12m")]
    accounts, export = site.run("shell", "--command", DESCRIBE).split("\f")
    return rankings, export, accounts


# On PostgreSQL, the first case is the move from SQLite.
@pytest.mark.parametrize("from_sqlite", [True, False] if POSTGRES else [True])
def test_a_restored_backup_gives_the_same_rankings_history_and_accounts(
    install, set_up, tmp_path, from_sqlite
):
    source, target, file = set_up(), install(), tmp_path / "backup.gz"
    if from_sqlite and POSTGRES:
        source = install(sqlite=True)
        source.run("setup")
    source.run("shell", "--command", ADD_STAFF_WORK)
    source.run("backup", file)
    assert file.stat().st_mode & 0o077 == 0
    target.run("restore", file)
    target.run("setup")
    rankings, export, _accounts = original = state(source)
    assert "2026-12-19" in {row["verified_on"] for row in rankings[0]["offers"]}
    assert b"waiting.pdf" not in gzip.decompress(file.read_bytes())
    assert state(target) == original

    (tmp_path / "new.csv").write_text(as_csv(ROW, SECOND_ROW), encoding="utf-8")
    target.run("import_offers", tmp_path / "new.csv")
    assert "is not a backup" in target.run("backup", tmp_path / "new.csv", expect=1)
    assert "--replace" in target.run("restore", file, expect=1)
    (tmp_path / "cut.gz").write_bytes(file.read_bytes()[:-500])
    assert "not a whole" in target.run("restore", tmp_path / "cut.gz", "--replace", expect=1)
    assert ROW["supplier"] in target.run("export_offers")
    target.run("restore", file, "--replace")
    assert target.run("export_offers") == export


def test_a_backup_of_an_older_schema_is_migrated_and_a_newer_one_refused(install, set_up, tmp_path):
    source, target, file = set_up(), install(), tmp_path / "backup.gz"
    source.run("migrate", "auth", "0011")
    source.run("backup", file)
    target.run("restore", file)
    assert "[ ]" not in target.run("showmigrations")
    assert target.run("export_regulated").count("\n") == 74

    header = {"format": "gascompare-backup-1", "migrations": [["tariffs", "9999_future"]]}
    file.write_bytes(gzip.compress(json.dumps(header).encode()))
    assert "newer release" in target.run("restore", file, "--replace", expect=1)
