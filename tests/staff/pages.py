"""Driving the admin's forms as a browser would."""

from tariffs import models
from tests.html import fields_of

LISTS = "/en/admin/tariffs/pricelist/"
TARIFFS = "/en/admin/tariffs/regulatedtariff/"


def mnd():
    return models.PriceList.objects.get(product__supplier__name="MND Energie", for_households=True)


def submit(client, page, tick=(), **changes):
    """`bands_1_to_mwh` stands for the field `bands-1-to_mwh`."""
    fields = {
        name.replace("_", "-", 2) if name.startswith("bands_") else name: value
        for name, value in changes.items()
    }
    return client.post(page.wsgi_request.get_full_path(), fields_of(page, tick) | fields)


def edit(client, row, **changes):
    url = f"/en/admin/tariffs/{row._meta.model_name}/{row.pk}/change/"
    return submit(client, client.get(url), **changes)


def act(client, action, *rows, **more):
    url = f"/en/admin/tariffs/{rows[0]._meta.model_name}/"
    data = {"action": action, "_selected_action": [row.pk for row in rows]} | more
    return client.post(url, data, follow=True)
