"""Photos and scans of the paper sheet. They are frozen with the run when it is submitted."""

import hashlib
import re
from pathlib import PurePosixPath
from typing import IO

from django.utils.translation import gettext as _

from ..language.letters import INVISIBLE
from ..language.script import figure
from ..models import Attachment, AttachmentFile, TestRun, User
from . import guards
from .audit import Action, changing, log
from .refusals import Invalid

LARGEST = 20 * 1024 * 1024

# Known by their first bytes, not their names, so that nothing else is ever served as one.
_FORMATS = (
    (rb"\xff\xd8\xff", "image/jpeg", (".jpg", ".jpeg")),
    (rb"\x89PNG\r\n", "image/png", (".png",)),
    (rb"RIFF....WEBP", "image/webp", (".webp",)),
    (rb"II\*\x00|MM\x00\*", "image/tiff", (".tif", ".tiff")),
    (rb"....ftyp(heic|heix|mif1)", "image/heic", (".heic",)),
    (rb"%PDF-", "application/pdf", (".pdf",)),
)


def attach(actor: User, run: TestRun, name: str, file: IO[bytes]) -> Attachment:
    content = file.read(LARGEST + 1)
    if len(content) > LARGEST:
        raise Invalid(_("This is over the limit of %(size)s.") % {"size": figure("20 MB")}, "file")
    known = [each for each in _FORMATS if re.match(each[0], content, re.DOTALL)]
    if not known:
        raise Invalid(_("Attach a photo (JPEG, PNG, WebP, TIFF or HEIC) or a PDF."), "file")
    _start, media_type, endings = known[0]
    name, digest = _safe_name(name, endings), hashlib.sha256(content).hexdigest()
    with changing():
        guards.enforce(guards.against_editing(actor, guards.reloaded(run)))
        if same := run.attachments.filter(file=digest).first():
            return same
        if not AttachmentFile.objects.filter(pk=digest).exists():
            AttachmentFile.objects.create(sha256=digest, content=content)
        TestRun.objects.filter(pk=run.pk).update(is_empty=False)
        log(actor, Action.ATTACHED, run, {}, {"attachment": name, "sha256": digest})
        return run.attachments.create(
            file_id=digest, name=name, media_type=media_type, size=len(content), added_by=actor
        )


@changing()
def detach(actor: User, attachment: Attachment) -> None:
    """The file itself stays in the database, under the digest that the log names."""
    run = guards.reloaded(attachment.run)
    guards.enforce(guards.against_editing(actor, run))
    log(actor, Action.DETACHED, run, {"attachment": attachment.name, "sha256": attachment.file_id})
    attachment.delete()


def _safe_name(name: str, endings: tuple[str, ...]) -> str:
    path = PurePosixPath(name.replace("\\", "/"))
    is_honest = path.suffix.lower() in endings
    stem = re.sub(
        f"[\x00-\x1f\x7f{INVISIBLE.replace(chr(0x200C), '')}]",
        "",
        path.stem if is_honest else path.name,
    )
    return (stem[:120] or "scan") + (path.suffix if is_honest else endings[0])
