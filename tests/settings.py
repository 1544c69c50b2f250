"""The site's settings, on a throwaway data folder."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="tarava-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["TARAVA_DATA_DIR"] = _folder
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle pools spin, and take the other test process's core
for _name in ("TARAVA_URL", "TARAVA_SMTP_URL", "TARAVA_BACKUP_DIR"):
    os.environ.pop(_name, None)

from labsite.settings.site import *  # noqa: E402, F403
from labsite.settings.site import DATABASES, TEMPLATES  # noqa: E402
from tests.strict_templates import MissingVariable  # noqa: E402

TEMPLATES[0]["OPTIONS"]["string_if_invalid"] = MissingVariable()
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
BANNER_KEPT_FOR = 0  # so that no page depends on those before it
WHITENOISE_AUTOREFRESH = True  # otherwise every test client lists all the static files
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in use: an in-memory database locks differently between threads.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
