"""Django REST framework's stock versioning classes, each under a mount of its own. The app adds no header."""

import socket
import sys

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import path

settings.configure(
    SECRET_KEY="nothing is signed",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    REST_FRAMEWORK={
        "ALLOWED_VERSIONS": ["v1", "v2"],
        "DEFAULT_VERSION": "v1",
        "DEFAULT_AUTHENTICATION_CLASSES": [],
        "UNAUTHENTICATED_USER": None,
    },
)
application = get_wsgi_application()


def routes():
    # These read the settings as they are imported.
    from rest_framework.renderers import JSONRenderer
    from rest_framework.response import Response
    from rest_framework.versioning import AcceptHeaderVersioning, QueryParameterVersioning, URLPathVersioning
    from rest_framework.views import APIView

    class WidgetView(APIView):
        def get(self, request, version=None):
            if request.version == "v1":
                return Response({"id": 1, "name": "hinge", "price": 480, "legacy_code": "H-07"})
            return Response({"id": "1", "title": "hinge", "price": {"amount": 480, "currency": "USD"}, "tags": []})

    def mount(prefix, versioning, **options):
        return path(f"{prefix}/widgets/1", WidgetView.as_view(versioning_class=versioning, **options))

    return [
        mount("accept", AcceptHeaderVersioning),
        mount("accept-json", AcceptHeaderVersioning, renderer_classes=[JSONRenderer]),
        mount("strict", type("Required", (AcceptHeaderVersioning,), {"default_version": None})),
        mount("query", QueryParameterVersioning),
        mount("<version>", URLPathVersioning),
    ]


urlpatterns = routes()
waitress.serve(application, sockets=[socket.socket(fileno=int(sys.argv[1]))], threads=4)
