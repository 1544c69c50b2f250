"""docker-compose.yml, read as Compose would, so that its commands can run as plain processes."""

import re

import yaml

from tests.samples import ROOT

FILE = ROOT / "docker-compose.yml"
SECRETS = {
    "TARAVA_DATABASE_PASSWORD": "unused with a trusted socket",
    "TARAVA_SECRET_KEY": "only for tests, but long and varied enough 0123456789",
}


def service(name, **variables):
    def value(match):
        given = (SECRETS | variables).get(match[1])
        assert given or match[2] != ":?", match[3]
        return str(given or match[3] or "")

    text = re.sub(r"\$\{(\w+)(:[-?])?([^}]*)\}", value, FILE.read_text())
    return yaml.safe_load(text)["services"][name]
