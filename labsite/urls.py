from django.urls import include, path

from permeability_app.web import errors

urlpatterns = [
    path("api/v1/", include("permeability_app.api.urls")),
    path("", include("permeability_app.web.urls")),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
