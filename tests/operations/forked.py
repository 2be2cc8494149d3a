"""Commands in processes forked from one that has imported Django, which halves their start."""

import gc
import multiprocessing
import os
import runpy
import sys
from pathlib import Path
from tempfile import NamedTemporaryFile

from benchmarks.installation import Installation

# Libraries only, and only those that read no settings: each command still sets the site up.
_PRELOADED = [
    *("django.contrib.admin", "django.contrib.postgres.fields", "django.core.management"),
    *("django.db.migrations.executor", "django.db.backends.sqlite3.base", "django_stubs_ext"),
    *("django.contrib.staticfiles.storage", "django.test", "icalendar", __name__),
]
_forks = multiprocessing.get_context("forkserver")
_forks.set_forkserver_preload(_PRELOADED)


def _manage(code, arguments, environment, out, err):
    os.environ.clear()
    os.environ.update(environment)
    for number, path in ((1, out), (2, err)):
        os.dup2(os.open(path, os.O_WRONLY), number)
    sys.dont_write_bytecode = False
    gc.freeze()
    sys.path.insert(0, code)
    sys.argv = [str(Path(code) / "manage.py"), *arguments]
    runpy.run_path(sys.argv[0], run_name="__main__")


class ForkingInstallation(Installation):
    def finished(self, *arguments):
        with NamedTemporaryFile() as out, NamedTemporaryFile() as err:
            words = list(map(str, arguments))
            process = _forks.Process(
                target=_manage, args=(str(self.code), words, self.environment, out.name, err.name)
            )
            process.start()
            process.join(timeout=600)
            process.kill()
            return process.exitcode, (out.read() + err.read()).decode()
