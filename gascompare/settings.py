"""Everything an operator may change comes from the environment; docs/operations.md lists it."""

from datetime import timedelta
from pathlib import Path

import django_stubs_ext

from . import __version__
from . import environment as env

django_stubs_ext.monkeypatch()

# A wheel carries the top-level folders inside the package.
_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = (_PACKAGE / "bundled").is_dir()
ASSETS_DIR = _PACKAGE / "bundled" if _INSTALLED else _PACKAGE.parent
DATA_DIR = env.data_directory(
    Path("~/.local/share/gascompare") if _INSTALLED else ASSETS_DIR / "var"
)

VERSION = __version__
DEBUG = env.flag("GASCOMPARE_DEBUG")
SECRET_KEY = env.text("GASCOMPARE_SECRET_KEY") or env.stored_secret_key(DATA_DIR)
DATABASES = {"default": env.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

OPERATOR = env.text("GASCOMPARE_OPERATOR")
CONTACT_EMAIL = env.text("GASCOMPARE_CONTACT_EMAIL")
OTE_URL = env.text("GASCOMPARE_OTE_URL", "https://www.ote-cr.cz/services/PublicDataService")
CNB_URL = env.text("GASCOMPARE_CNB_URL", "https://api.cnb.cz/cnbapi/exrates/daily-currency-month")
COLLECT_ALLOW_HOSTS = env.words("GASCOMPARE_COLLECT_ALLOW_HOSTS")
COLLECT_DELAY_MS = env.whole_number("GASCOMPARE_COLLECT_DELAY_MS", 1000)

SITE_URL = env.web_address("GASCOMPARE_SITE_URL")
DIGEST_RECIPIENTS = env.words("GASCOMPARE_EMAIL_TO")
OPERATOR_RECIPIENTS = env.words("GASCOMPARE_EMAIL_ERRORS_TO") or DIGEST_RECIPIENTS
EMAIL_HOST = env.text("GASCOMPARE_EMAIL_HOST")
EMAIL_PORT = env.whole_number("GASCOMPARE_EMAIL_PORT", 587, least=1, most=65535)
EMAIL_HOST_USER = env.text("GASCOMPARE_EMAIL_USER")
EMAIL_HOST_PASSWORD = env.text("GASCOMPARE_EMAIL_PASSWORD")
_EMAIL_IS_ENCRYPTED = env.flag("GASCOMPARE_EMAIL_TLS", default=True)
EMAIL_USE_SSL = _EMAIL_IS_ENCRYPTED and EMAIL_PORT == 465  # that port knows no STARTTLS
EMAIL_USE_TLS = _EMAIL_IS_ENCRYPTED and not EMAIL_USE_SSL
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.text("GASCOMPARE_EMAIL_FROM", CONTACT_EMAIL or "gascompare@localhost")

SERVER_ADDRESS = env.text("GASCOMPARE_BIND", "127.0.0.1")
SERVER_PORT = env.whole_number("PORT", 8000, least=1, most=65535)
SERVER_WORKERS = env.whole_number("WEB_CONCURRENCY", 2, least=1, most=256)

_LOOPBACK = ["localhost", "127.0.0.1", "[::1]"]
_PUBLIC_HOSTS = [host for host in env.words("GASCOMPARE_ALLOWED_HOSTS") if host not in _LOOPBACK]
ALLOWED_HOSTS = [*_PUBLIC_HOSTS, *_LOOPBACK]
BEHIND_HTTPS_PROXY = env.flag("GASCOMPARE_HTTPS", default=bool(_PUBLIC_HOSTS))
PROXY_COUNT = env.whole_number("GASCOMPARE_PROXY_COUNT", int(BEHIND_HTTPS_PROXY), most=10)
if BEHIND_HTTPS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz/?$"]
    SECURE_HSTS_SECONDS = env.whole_number("GASCOMPARE_HSTS_SECONDS", 365 * 24 * 3600)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "tariffs",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.sitemaps",
    "django.contrib.staticfiles",
    "django_tables2",
    "reversion",
    "axes",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "gascompare.security.content_security_policy",
    "django.middleware.gzip.GZipMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "gascompare.urls"
WSGI_APPLICATION = "gascompare.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
FIXTURE_DIRS = [ASSETS_DIR / "fixtures"]

LANGUAGE_CODE = "cs"
LANGUAGES = [("cs", "Čeština"), ("en", "English")]
LOCALE_PATHS = [ASSETS_DIR / "locale"]
TIME_ZONE = "Europe/Prague"

STATIC_URL = "/static/"
STATIC_ROOT = DATA_DIR / "static"
STATIC_ROOT.mkdir(exist_ok=True)
STATICFILES_DIRS = [ASSETS_DIR / "static"]
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "gascompare.static_files.PlotlyFinder",
]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.InMemoryStorage"},
    "staticfiles": {"BACKEND": "gascompare.static_files.CompressOnceStorage"},
}

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_PARAMETERS = ["ip_address"]
AXES_CLIENT_IP_CALLABLE = "gascompare.security.client_address"
AXES_LOCKOUT_TEMPLATE = "admin/locked_out.html"
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "private": {
            "()": "gascompare.logs.PrivateFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s %(message)s",
        }
    },
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": "private"},
        "mail": {"class": "gascompare._error_mail.ErrorMailHandler", "level": "ERROR"},
    },
    "root": {"handlers": ["console", "mail"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.server": {"handlers": [], "level": "INFO", "propagate": True},
    },
}
