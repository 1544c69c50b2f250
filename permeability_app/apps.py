from django.apps import AppConfig
from django.db.models.signals import post_migrate


class PermeabilityConfig(AppConfig):
    name = "permeability_app"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        from .models import text_indexes, triggers

        post_migrate.connect(triggers.install, sender=self)
        post_migrate.connect(text_indexes.install, sender=self)
