import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings.site")
application = get_wsgi_application()

from permeability_app.reports.warming import warm_up  # noqa: E402 (needs the settings)

warm_up()
