"""RFC 3161 time-stamps. Importing this loads pyHanko, so it is imported on first use."""

from asn1crypto.cms import ContentInfo
from pyhanko.sign.timestamps import HTTPTimeStamper
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko_certvalidator import ValidationContext

from .sealing_errors import NoTimestamp

WAIT_SECONDS = 8  # for the whole exchange, however slowly the answer trickles in
LARGEST_TOKEN = 16_000  # bytes; a token with a chain of three certificates takes about 6,000


class Authority(HTTPTimeStamper):
    """pyHanko would embed any token that repeats its nonce, so each is checked here first."""

    def __init__(self, url: str) -> None:
        super().__init__(url, timeout=WAIT_SECONDS)

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> ContentInfo:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            verdict = await validate_tst_signed_data(
                token["content"], ValidationContext(trust_roots=[]), lambda _name: message_digest
            )
        except Exception as error:  # a wrong answer can fail in any of the parsers' ways
            raise NoTimestamp(f"{self.url}: {error.__cause__ or error!r}") from error
        if not (verdict["intact"] and verdict["valid"]):
            raise NoTimestamp(f"{self.url}: its time-stamp does not hold for what was sent")
        if len(token.dump()) > LARGEST_TOKEN:
            raise NoTimestamp(f"{self.url}: its time-stamp is over {LARGEST_TOKEN} bytes")
        return token
