"""Handing uploaded files to a process of their own, so that no web request waits for them."""

import os
import subprocess
import sys
from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path
from threading import Thread
from typing import Any

from django.db import transaction
from django.utils import timezone

from tariffs.models._collecting import CollectRun, UploadedFile

STALLED_AFTER = timedelta(minutes=5)
_PACKAGES = Path(__file__).resolve().parents[2]  # the checkout, or site-packages


def store_upload(files: Iterable[Any], supplier: str, user: Any) -> CollectRun:
    with transaction.atomic():
        run = CollectRun.objects.create(supplier=supplier, user=user)
        for file in files:
            UploadedFile.objects.create(run=run, name=file.name, content=file.read())
    return run


def start_collector() -> None:
    """Raises OSError if it can't start. It outlives this worker, and logs where this one does."""
    paths = filter(None, [str(_PACKAGES), os.environ.get("PYTHONPATH")])
    process = subprocess.Popen(
        # -P keeps the working directory off the path. DJANGO_SETTINGS_MODULE is inherited.
        [sys.executable, "-P", "-m", "django", "collect", "--uploads"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        start_new_session=True,
    )
    Thread(target=process.wait, daemon=True).start()  # or it would stay a zombie


def has_stalled(run: CollectRun) -> bool:
    moved_at = run.touched_at or run.created_at
    return run.finished_at is None and timezone.now() - moved_at >= STALLED_AFTER


def queue_again(run: CollectRun) -> bool:
    """False if it is moving or finished, or if a colleague has just queued it."""
    same = CollectRun.objects.filter(
        pk=run.pk, created_at=run.created_at, touched_at=run.touched_at, finished_at=None
    )
    return has_stalled(run) and bool(same.update(touched_at=None, created_at=timezone.now()))
