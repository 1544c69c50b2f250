from django.urls import path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.routers import SimpleRouter

from . import jobs, log, projects, records, reports, requests, runs, sheets

router = SimpleRouter()
for prefix, viewset, name in (
    ("clients", records.ClientViewSet, "client"),
    ("projects", projects.ProjectViewSet, "project"),
    ("boreholes", records.BoreholeViewSet, "borehole"),
    ("samples", records.SampleViewSet, "sample"),
    ("instruments", records.InstrumentViewSet, "instrument"),
    ("people", records.PersonViewSet, "user"),
    ("reported-results", records.ReportedResultViewSet, "reportedresult"),
    ("requests", requests.RequestViewSet, "testrequest"),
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
lab_reissue = records.LabViewSet.as_view({"get": "reissue", "post": "start_reissue"})
urlpatterns = [
    path("schema/", schema, name="api-schema"),
    path("lab/", lab, name="api-lab"),
    path("lab/reissue/", lab_reissue, name="api-lab-reissue"),
    path("board/", requests.BoardViewSet.as_view({"get": "retrieve"}), name="api-board"),
    *router.urls,
]
