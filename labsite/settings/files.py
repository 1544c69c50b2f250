import gc
from pathlib import Path
from typing import Any

import permeability_app

from ..folders import asset_folder

# A report or a logger's sheet makes so many objects that collecting every 700 costs a fifth more.
gc.set_threshold(50_000, 10, 10)

USE_I18N = True
USE_TZ = True
TIME_ZONE = "UTC"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("fa", "فارسی")]
LOCALE_PATHS = [Path(permeability_app.__file__).parent / "locale"]

ASSET_DIR = asset_folder("static")
TEMPLATES: list[dict[str, Any]] = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [asset_folder("templates")],
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "permeability_app.reports.tags",
                "permeability_app.reports.field_tags",
                "permeability_app.reports.laboratory_tags",
                "permeability_app.reports.flexible_wall_tags",
                "permeability_app.reports.lugeon_tags",
                "permeability_app.reports.lefranc_tags",
                "permeability_app.reports.analysis_tags",
                "permeability_app.reports.doubt_tags",
            ],
        },
    }
]
