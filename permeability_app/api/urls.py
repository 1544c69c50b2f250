from django.urls import path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.routers import SimpleRouter

from . import jobs, log, projects, records, reports, runs, sheets

router = SimpleRouter()
for prefix, viewset, name in (
    ("clients", records.ClientViewSet, "client"),
    ("projects", projects.ProjectViewSet, "project"),
    ("boreholes", records.BoreholeViewSet, "borehole"),
    ("samples", records.SampleViewSet, "sample"),
    ("instruments", records.InstrumentViewSet, "instrument"),
    ("people", records.PersonViewSet, "user"),
    ("reported-results", records.ReportedResultViewSet, "reportedresult"),
    ("runs", runs.RunViewSet, "run"),
    ("reports", reports.ReportViewSet, "report"),
    ("attachments", reports.AttachmentViewSet, "attachment"),
    ("sheets", sheets.SheetViewSet, "sheet"),
    ("jobs", jobs.JobViewSet, "job"),
    ("log", log.LogViewSet, "log"),
):
    router.register(prefix, viewset, basename=f"api-{name}")

schema = SpectacularAPIView.as_view(content_negotiation_class=DefaultContentNegotiation)
lab = records.LabViewSet.as_view({"get": "retrieve", "patch": "partial_update"})
urlpatterns = [
    path("schema/", schema, name="api-schema"),
    path("lab/", lab, name="api-lab"),
    *router.urls,
]
