"""Data only. It mends what reused ids did to a restored database, and fills in what is new."""

import json
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from django.db import migrations
from django.db.models import Max

DELETION = 3
BAND_MODELS = {"pricelist": "priceband", "regulatedtariff": "regulatedband"}
# The day that each of these caveats used to name in its wording.
CAVEAT_DAYS = {"rise_expected": "rise_expected_on", "later_start": "supply_starts_on"}
# The first release delivered these rows without noting their fingerprints.
FIRST_FINGERPRINTS = {
    '["tariffs.area", "gasnet"]': "721f4fb6b10d",
    '["tariffs.area", "gasd"]': "136aff8b0363",
    '["tariffs.area", "ppd"]': "ac6484e2068b",
    '["tariffs.postcoderange", 10000]': "99015e413e92",
    '["tariffs.postcoderange", 14900]': "9fcb66c454a2",
    '["tariffs.postcoderange", 15000]': "bb437d4e1a8a",
    '["tariffs.postcoderange", 25001]': "6039d8cd89c7",
    '["tariffs.postcoderange", 25601]': "44eae1df3abe",
    '["tariffs.postcoderange", 26101]': "de419b49d5fe",
    '["tariffs.postcoderange", 26202]': "2e67514731e8",
    '["tariffs.postcoderange", 26203]': "1c3e6221a4d7",
    '["tariffs.postcoderange", 26204]': "955419cf329d",
    '["tariffs.postcoderange", 26242]': "423ddaa936c2",
    '["tariffs.postcoderange", 26243]': "c5987b070242",
    '["tariffs.postcoderange", 27351]': "68f7f53a6720",
    '["tariffs.postcoderange", 27353]': "acd4edbb41d8",
    '["tariffs.postcoderange", 27801]': "11628ad8aa94",
    '["tariffs.postcoderange", 28002]': "1011597a7088",
    '["tariffs.postcoderange", 30100]': "5950dc14f0b5",
    '["tariffs.postcoderange", 34201]': "cde07673bb81",
    '["tariffs.postcoderange", 34401]': "0308fa9d7ae2",
    '["tariffs.postcoderange", 37001]': "65f2468045a3",
    '["tariffs.postcoderange", 37853]': "b466c6bee53e",
    '["tariffs.postcoderange", 37855]': "1230d6ea7d56",
    '["tariffs.postcoderange", 38001]': "d5c42e3e292e",
    '["tariffs.postcoderange", 38101]': "ae7e42ead3ea",
    '["tariffs.postcoderange", 38401]': "0e01e5f3fe61",
    '["tariffs.postcoderange", 38402]': "883414766844",
    '["tariffs.postcoderange", 38501]': "88c73cbca39c",
    '["tariffs.postcoderange", 38601]': "7d142eac4ab0",
    '["tariffs.postcoderange", 39468]': "259692273873",
    '["tariffs.postcoderange", 39470]': "2ad6460d6d0b",
    '["tariffs.postcoderange", 39901]': "eadbac4ff69b",
    '["tariffs.postcoderange", 40001]': "a54cb92c5e39",
    '["tariffs.postcoderange", 50002]': "8a420d1dd82d",
    '["tariffs.postcoderange", 60200]': "cb811a39ed68",
    '["tariffs.postcoderange", 70030]': "522f79a49343",
    '["tariffs.taxrate", "2013-01-01"]': "894b34d574b4",
    '["tariffs.spotassumption", "2022-09-10"]': "caf815ada303",
    '["tariffs.spotassumption", "2026-11-21"]': "dfb996929e26",
    '["tariffs.monthlyshare", 1]': "e402278a277b",
    '["tariffs.monthlyshare", 2]': "3cdb7644cf54",
    '["tariffs.monthlyshare", 3]': "435766241cc3",
    '["tariffs.monthlyshare", 4]': "09178ddaee35",
    '["tariffs.monthlyshare", 5]': "84bb68ce5732",
    '["tariffs.monthlyshare", 6]': "2bba9d65d064",
    '["tariffs.monthlyshare", 7]': "71ad002cf3b0",
    '["tariffs.monthlyshare", 8]': "71ad002cf3b0",
    '["tariffs.monthlyshare", 9]': "efbe4b581f79",
    '["tariffs.monthlyshare", 10]': "6b3e20c6c6e5",
    '["tariffs.monthlyshare", 11]': "da970101a3fc",
    '["tariffs.monthlyshare", 12]': "8154c77cfbf3",
    '["tariffs.product", ["Elgas Energy"], "Superior"]': "817b44de1662",
}


def _fields(version: Any) -> dict[str, Any]:
    return dict(json.loads(version.serialized_data)[0]["fields"])


def _lives(versions: list[Any], deletions: list[Any]) -> list[list[Any]]:
    """Cuts one id's versions wherever another row took the id over."""
    lives = [[versions[0]]]
    for version in versions[1:]:
        last = lives[-1][-1]
        moments = last.revision.date_created, version.revision.date_created
        deleted = any(moments[0] <= moment <= moments[1] for moment in deletions)
        before, now = _fields(last), _fields(version)
        if "slug" in now:
            was_draft, is_draft = (f["slug"].startswith("_draft-") for f in (before, now))
            published = was_draft and not is_draft
            same = now["slug"] in {_fields(v)["slug"] for v in lives[-1]} or (
                published and (not deleted or before["product"] == now["product"])
            )
        else:
            same = not deleted or last.object_repr == version.object_repr
        if same:
            lives[-1].append(version)
        else:
            lives.append([version])
    return lives


def part_histories(apps: Any, schema_editor: Any) -> None:
    """Gives the history of a deleted row an id of its own, if a newer row has inherited it."""
    versions, log = apps.get_model("reversion", "Version"), apps.get_model("admin", "LogEntry")
    for kind in apps.get_model("contenttypes", "ContentType").objects.filter(app_label="tariffs"):
        own = versions.objects.filter(content_type=kind)
        if kind.model in BAND_MODELS.values() or not own.exists():
            continue
        highest = apps.get_model("tariffs", kind.model).objects.aggregate(id=Max("pk", default=0))
        free = max(highest["id"], *map(int, own.values_list("object_id", flat=True)))
        deleted = list(log.objects.filter(content_type=kind, action_flag=DELETION))
        in_order = list(own.select_related("revision").order_by("object_id", "pk"))
        for object_id, history in groupby(in_order, key=lambda version: version.object_id):
            deletions = [entry.action_time for entry in deleted if entry.object_id == object_id]
            for life in _lives(list(history), deletions)[:-1]:
                free += 1
                for version in life:
                    [data] = json.loads(version.serialized_data)
                    version.object_id = str(free)
                    version.serialized_data = json.dumps([data | {"pk": free}])
                    version.save()


def return_lost_bands(apps: Any, schema_editor: Any) -> None:
    """A revert of another sheet could take bands away. The latest version still has them."""
    versions = apps.get_model("reversion", "Version").objects.filter(
        content_type__app_label="tariffs"
    )
    for sheet_model, band_model in BAND_MODELS.items():
        bands = apps.get_model("tariffs", band_model)
        own = versions.filter(content_type__model=sheet_model).order_by("pk")
        latest = dict(own.values_list("object_id", "revision_id"))
        for sheet in apps.get_model("tariffs", sheet_model).objects.prefetch_related("bands"):
            parts = versions.filter(
                revision=latest.get(str(sheet.pk), 0), content_type__model=band_model
            )
            recorded = {Decimal(str(f["from_mwh"])): f for f in map(_fields, parts)}
            present = {band.from_mwh for band in sheet.bands.all()}
            for edge in recorded.keys() - present if present < recorded.keys() else ():
                bands.objects.create(**recorded[edge] | {"sheet": sheet})


def fill_in(apps: Any, schema_editor: Any) -> None:
    lists = apps.get_model("tariffs", "PriceList").objects
    for code, field in CAVEAT_DAYS.items():
        lists.filter(caveats__contains=code).update(**{field: date(2027, 1, 1)})
    delivered = apps.get_model("tariffs", "ShippedRecord").objects
    for key, fingerprint in FIRST_FINGERPRINTS.items():
        delivered.filter(key=key, fingerprint="").update(fingerprint=fingerprint)


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0002_import_records_and_supplier_details"),
        ("admin", "0003_logentry_add_action_flag_choices"),
        ("reversion", "0002_add_index_on_version_for_content_type_and_db"),
    ]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (part_histories, return_lost_bands, fill_in)
    ]
