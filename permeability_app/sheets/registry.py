"""Every kind of sheet, in the order that people are offered them."""

from .kinds import compilations, constant_head, falling_head, lefranc, lugeon, pumping

KINDS = {
    kind.name: kind
    for kind in (
        constant_head.KIND,
        falling_head.KIND,
        lugeon.KIND,
        lefranc.KIND,
        pumping.KIND,
    )
}

# These are put together from signed reports, never typed.
COMPILATIONS = {kind.name: kind for kind in compilations.KINDS}
EVERY_KIND = KINDS | COMPILATIONS
