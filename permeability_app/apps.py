from django.apps import AppConfig
from django.db.models.signals import post_migrate, post_save


class PermeabilityConfig(AppConfig):
    name = "permeability_app"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        from .models import Lab, text_indexes, triggers
        from .workflow import folder_memory

        post_migrate.connect(triggers.install, sender=self)
        post_migrate.connect(text_indexes.install, sender=self)
        post_save.connect(folder_memory.lab_saved, sender=Lab)
