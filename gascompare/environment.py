"""Reading settings from the environment."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def flag(name: str, default: bool = False) -> bool:
    value = text(name, str(int(default))).lower()
    if value not in {"0", "1", "false", "true", "no", "yes"}:
        raise ImproperlyConfigured(f"{name} must be 1 or 0, not {value!r}.")
    return value in {"1", "true", "yes"}


def whole_number(name: str, default: int, least: int = 0, most: int = 10**9) -> int:
    value = text(name, str(default))
    if not (value.isascii() and value.isdigit() and least <= int(value) <= most):
        raise ImproperlyConfigured(f"{name} must be a number from {least} to {most}: {value!r}.")
    return int(value)


def web_address(name: str) -> str:
    value = text(name)
    if value and not value.startswith(("http://", "https://")):
        raise ImproperlyConfigured(f"{name} must start with https:// or http://, not {value!r}.")
    return value.rstrip("/")


def data_directory(default: Path) -> Path:
    path = Path(text("GASCOMPARE_DATA_DIR", str(default))).expanduser().resolve()
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"GASCOMPARE_DATA_DIR can't be created: {error}") from error
    return path


def stored_secret_key(directory: Path) -> str:
    path = directory / "secret-key"
    if not path.exists():
        # Linking a finished file lets processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=directory) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()


def database(directory: Path) -> dict[str, Any]:
    try:
        config: dict[str, Any] = dict(dj_database_url.parse(text("DATABASE_URL", "sqlite://")))
    except ValueError as error:
        raise ImproperlyConfigured(f"DATABASE_URL can't be read: {error}") from None
    if not text("DATABASE_URL"):
        config["NAME"] = str(directory / "gascompare.sqlite3")
    if config["ENGINE"].endswith("sqlite3"):
        # WAL lets visitors read during an import; IMMEDIATE makes writers queue instead of fail.
        config["OPTIONS"] = {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 120,
        }
    return config | {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
