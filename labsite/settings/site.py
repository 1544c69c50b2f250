"""Everything that differs between installations comes from the environment: see docs/running.md."""

import os
from urllib.parse import unquote, urlsplit

import django_stubs_ext

from permeability_app.language import fonts
from permeability_app.sheets.documents import MOST_BYTES

from ..folders import data_folder, fingerprint, stored_secret_key
from .database import database_settings
from .files import *  # noqa: F403
from .files import ASSET_DIR, TEMPLATES
from .logs import LOGGING  # noqa: F401

DATA_DIR = data_folder()
SECRET_KEY = os.environ.get("TARAVA_SECRET_KEY") or stored_secret_key(DATA_DIR)
DEBUG = False

PUBLIC_URL = os.environ.get("TARAVA_URL", "").rstrip("/")
_public = urlsplit(PUBLIC_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += [host.strip() for host in os.environ.get("TARAVA_HOSTS", "").split(",") if host]
if _public.hostname:
    ALLOWED_HOSTS.append(_public.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{_public.scheme}://{_public.netloc}"]
if _public.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]  # it is asked from behind the proxy
    SECURE_SSL_HOST = _public.netloc
    SECURE_HSTS_SECONDS = 365 * 86400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

DATABASES = {"default": database_settings(os.environ.get("DATABASE_URL", ""), DATA_DIR)}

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

# smtp://host:25, smtp+tls://user:password@host:587 or smtps://user:password@host:465
_smtp = urlsplit(os.environ.get("TARAVA_SMTP_URL", ""))
SENDS_MAIL = bool(_smtp.hostname)
EMAIL_HOST = _smtp.hostname or ""
EMAIL_USE_TLS, EMAIL_USE_SSL = _smtp.scheme == "smtp+tls", _smtp.scheme == "smtps"
EMAIL_PORT = _smtp.port or (587 if EMAIL_USE_TLS else 465 if EMAIL_USE_SSL else 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_smtp.username or ""), unquote(_smtp.password or "")
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = (
    os.environ.get("TARAVA_MAIL_FROM") or f"tarava@{_public.hostname or 'localhost'}"
)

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
