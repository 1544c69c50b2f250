"""Everything that differs between installations comes from the environment: see docs/running.md."""

import os
from urllib.parse import urlsplit

import django_stubs_ext

from permeability_app.language import fonts
from permeability_app.sheets.documents import MOST_BYTES

from ..folders import fingerprint
from .environment import Environment
from .files import *  # noqa: F403
from .files import ASSET_DIR, TEMPLATES
from .logs import LOGGING  # noqa: F401

_given = Environment()
_given.stop_if_faulty()
SETTING_FAULTS, CAN_OPEN_DATABASE = _given.faults, _given.can_open_database  # for `tarava doctor`

DATA_DIR = _given.data_folder
BACKUP_DIR = _given.backup_folder
SECRET_KEY = _given.secret_key
DEBUG = False

PUBLIC_URL = _given.public_url
_public = urlsplit(PUBLIC_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += [host.strip() for host in os.environ.get("TARAVA_HOSTS", "").split(",") if host]
if _public.hostname:
    ALLOWED_HOSTS.append(f"[{_public.hostname}]" if ":" in _public.hostname else _public.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{_public.scheme}://{_public.netloc}"]
if _public.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]  # it is asked from behind the proxy
    SECURE_SSL_HOST = _public.netloc
    SECURE_HSTS_SECONDS = 365 * 86400
    # Both bind other sites of the lab's domain, and are hard to take back. Preload needs both.
    SECURE_HSTS_INCLUDE_SUBDOMAINS = bool(_given.hsts)
    SECURE_HSTS_PRELOAD = "preload" in _given.hsts
    SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

DATABASES = {"default": _given.database}

django_stubs_ext.monkeypatch()  # lets generic classes such as ModelForm[Any] be written

INSTALLED_APPS = [
    "permeability_app",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "rest_framework",
    "drf_spectacular",
    "django_filters",
    "knox",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "permeability_app.web.public_host.accept_public_host",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "permeability_app.web.middleware.protective_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "permeability_app.web.middleware.lab_and_language",
    "permeability_app.web.middleware.upload_limit",
    "permeability_app.web.rules.RuleMiddleware",  # before CSRF: an expired login is not a forgery
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "labsite.urls"
WSGI_APPLICATION = "labsite.wsgi.application"
TEMPLATES[0]["OPTIONS"]["builtins"] += ["django.templatetags.static", "permeability_app.web.tags"]
TEMPLATES[0]["OPTIONS"]["context_processors"] = [
    "django.template.context_processors.request",
    "django.template.context_processors.i18n",
    "django.contrib.messages.context_processors.messages",
]

# The address changes with the files, so browsers can keep them and never mix two releases.
STATIC_URL = f"/static/{fingerprint(ASSET_DIR)}/"
STATICFILES_DIRS = [ASSET_DIR, ("fonts", fonts.FOLDER)]
WHITENOISE_USE_FINDERS = True  # so there is no collectstatic step to forget
WHITENOISE_MAX_AGE = 30 * 86400

AUTH_USER_MODEL = "permeability_app.User"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ("username", "full_name", "email")},
    },
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "sign_in"
SESSION_COOKIE_NAME = "tarava_session"
CSRF_COOKIE_NAME = "tarava_csrf"
LANGUAGE_COOKIE_NAME = "tarava_language"
CSRF_FAILURE_VIEW = "permeability_app.web.errors.stale_form"
DATA_UPLOAD_MAX_MEMORY_SIZE = MOST_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # a borehole with a thousand strata
BANNER_KEPT_FOR = 20  # seconds for which a process reuses its view of the status

SENDS_MAIL = bool(_given.mail.host)
EMAIL_HOST, EMAIL_PORT = _given.mail.host, _given.mail.port
EMAIL_USE_TLS, EMAIL_USE_SSL = _given.mail.uses_starttls, _given.mail.uses_tls
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _given.mail.user, _given.mail.password
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = _given.mail_from or f"tarava@{_public.hostname or 'localhost'}"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["knox.auth.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["permeability_app.api.plumbing.LimitedJSONParser"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "permeability_app.api.plumbing.Lenient",
    "DEFAULT_PAGINATION_CLASS": "permeability_app.api.plumbing.Pages",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "permeability_app.api.errors.as_errors",
}
REST_KNOX = {"TOKEN_TTL": None}
SPECTACULAR_SETTINGS = {
    "TITLE": "Tarava",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "POSTPROCESSING_HOOKS": ["permeability_app.api.schema.add_kinds_and_errors"],
}
