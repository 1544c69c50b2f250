from django.apps import AppConfig


class PermeabilityConfig(AppConfig):
    name = "permeability_app"
    default_auto_field = "django.db.models.BigAutoField"
