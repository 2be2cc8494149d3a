"""Steps that the upgrade test runs in `manage.py shell`, under the released code and under ours."""

import json
import re
from html import unescape
from io import StringIO

from django.contrib.auth.models import Group, User
from django.core.management import call_command
from django.test import Client
from reversion.models import Version

from tariffs.editing.store import PRICE_LISTS
from tariffs.models import PriceList, Supplier, TaxRate
from tests.html import fields_of

LISTS = "/en/admin/tariffs/pricelist/"
QUERIES = (
    "area=gasnet&consumption=15000&date=2026-12-20",
    "area=gasnet&consumption=100+MWh&category=business&horizon=12m&date=2026-12-20",
    "area=ppd&consumption=4000&ztp=1&date=2016-06-01",
)


def staff():
    client = Client(HTTP_HOST="localhost")
    client.force_login(User.objects.get())
    return client


def save(url, **changes):
    client = staff()
    response = client.post(url, fields_of(client.get(url)) | changes)
    assert response.status_code == 302, re.findall(
        "errorlist.*", unescape(response.content.decode())
    )


def list_of(product):
    lists = PriceList.objects.published().filter(product__name=product, for_households=True)
    return lists.get(areas__code="gasnet")


def edit(product, fee):
    save(f"{LISTS}{list_of(product).pk}/change/", **{"bands-0-czk_per_month": fee})


def revert(product, steps_back):
    row = list_of(product)
    save(f"{LISTS}{row.pk}/history/{Version.objects.get_for_object(row)[steps_back].pk}/")


def draft_of(product):
    staff().post(LISTS, {"action": "new_period", "_selected_action": list_of(product).pk})
    return PriceList.objects.get(status="draft", product__name=product)


def do_staff_work():
    user = User.objects.create_user("editor", password="secret", is_staff=True)
    user.groups.add(Group.objects.get())
    draft_of("FRIENDS")
    deleted = draft_of("FAMILY")
    staff().post(f"{LISTS}{deleted.pk}/delete/", {"post": "yes"})
    save(f"/en/admin/tariffs/taxrate/{TaxRate.objects.get().pk}/change/", gas_tax_czk_per_mwh="31")
    cez = Supplier.objects.get(name="ČEZ Prodej")
    save(f"/en/admin/tariffs/supplier/{cez.pk}/change/", name="ČEZ")
    edit("FIDELITY", "77")
    edit("NaPevno 3R", "111")
    revert("NaPevno 3R", 1)


def describe():
    client, user = staff(), User.objects.get()
    versions = Version.objects.order_by("pk").select_related("revision")
    sheets, export = PRICE_LISTS.read(PriceList.objects.all()), StringIO()
    call_command("export_offers", stdout=export)
    facts = {
        "answers": [client.get(f"/api/v1/compare/?{query}").json() for query in QUERIES],
        "account": [user.check_password("secret"), sorted(user.get_all_permissions())],
        "lists": [
            [row.slug, row.status, str(row.replaces), repr(sheets[row.pk].bands)]
            for row in PriceList.objects.order_by("pk")
        ],
        "history": [[v.object_repr, v.revision.comment, v.serialized_data] for v in versions],
        "export": export.getvalue(),
    }
    print(json.dumps(facts))


def bands_of(product):
    return PRICE_LISTS.one(list_of(product).pk).bands


def suffer_from_reused_ids():
    """After a restore, the released code gives this edit the band ids of NaPevno's first edit."""
    edit("GAZIA", "55")
    draft_of("Klasik")
    revert("NaPevno 3R", 1)


def assert_unharmed():
    assert bands_of("GAZIA")[0].czk_per_month == 55
    draft = PriceList.objects.get(status="draft", product__name="Klasik")
    assert Version.objects.get_for_object(draft).count() == 1
    assert any(
        "FAMILY" in version.object_repr for version in Version.objects.get_deleted(PriceList)
    )
