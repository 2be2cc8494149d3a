import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("GASCOMPARE_")]:
    del os.environ[name]
os.environ["GASCOMPARE_DATA_DIR"] = tempfile.mkdtemp(prefix="gascompare-tests-")
atexit.register(shutil.rmtree, os.environ["GASCOMPARE_DATA_DIR"], ignore_errors=True)

from gascompare.settings import *  # noqa: E402, F403
from gascompare.settings import DATA_DIR, DATABASES, STORAGES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
STORAGES["staticfiles"] = {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Not addresses at all, so that no test can reach the real services.
OTE_URL = CNB_URL = "unset:"
