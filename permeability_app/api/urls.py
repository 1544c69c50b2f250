from django.urls import path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.routers import SimpleRouter

from . import jobs, log, projects, records, reports, runs, sheets

router = SimpleRouter()
for prefix, routes, name in (
    ("clients", records.Clients, "client"),
    ("projects", projects.Projects, "project"),
    ("boreholes", records.Boreholes, "borehole"),
    ("samples", records.Samples, "sample"),
    ("instruments", records.Instruments, "instrument"),
    ("people", records.People, "user"),
    ("reported-results", records.ReportedResults, "reportedresult"),
    ("runs", runs.Runs, "run"),
    ("reports", reports.Reports, "report"),
    ("attachments", reports.Attachments, "attachment"),
    ("sheets", sheets.Sheets, "sheet"),
    ("jobs", jobs.Jobs, "job"),
    ("log", log.Log, "log"),
):
    router.register(prefix, routes, basename=f"api-{name}")

schema = SpectacularAPIView.as_view(content_negotiation_class=DefaultContentNegotiation)
lab = records.Laboratory.as_view({"get": "retrieve", "patch": "partial_update"})
urlpatterns = [
    path("schema/", schema, name="api-schema"),
    path("lab/", lab, name="api-lab"),
    *router.urls,
]
