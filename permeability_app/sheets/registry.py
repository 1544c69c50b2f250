"""Every kind of sheet, in the order that people are offered them."""

from .kinds import constant_head, falling_head

KINDS = {
    kind.name: kind
    for kind in (
        constant_head.KIND,
        falling_head.KIND,
    )
}
