from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import brotli
from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage
from whitenoise.compress import Compressor
from whitenoise.storage import CompressedManifestStaticFilesStorage

PLOTLY_FILE = "plotly.min.js"


class PlotlyFinder(BaseFinder):
    """Finds plotly.js in the installed plotly package, without the datasets beside it."""

    def __init__(self) -> None:
        spec = find_spec("plotly")
        assert spec and spec.origin, "plotly is in requirements.txt"
        self.storage = FileSystemStorage(Path(spec.origin).parent / "package_data")

    def check(self, **kwargs: Any) -> list[Any]:
        return []

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        if path != PLOTLY_FILE:
            return []
        return [self.storage.path(path)] if find_all else self.storage.path(path)

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterator[tuple[str, Any]]:
        yield PLOTLY_FILE, self.storage


class _QuickCompressor(Compressor):
    @staticmethod
    def compress_brotli(data: bytes) -> bytes:
        # The two higher qualities take ten to twenty times as long, to save another tenth.
        return bytes(brotli.compress(data, quality=9, lgwin=24))


class CompressOnceStorage(CompressedManifestStaticFilesStorage):
    """Compresses hashed files only, and each only once: its name pins its content."""

    def create_compressor(self, **kwargs: Any) -> Compressor:
        return _QuickCompressor(**kwargs)

    def compress_files(self, paths: Iterable[str]) -> Iterator[tuple[str, str]]:
        hashed = set(self.hashed_files.values())
        fresh = [path for path in paths if path in hashed and not self.exists(f"{path}.br")]
        yield from super().compress_files(fresh)
