"""The site around the app: settings, URLs, WSGI and the `tarava` command."""
