"""AGS out: the results that others reported."""

from ...models import ReportedResult
from .groups_out import write_field, write_pumping
from .writer import Row, Writer


def write_reported(writer: Writer, result: ReportedResult, keys: Row) -> None:
    said = "Reported by others"
    if result.family == result.Family.LABORATORY:
        writer.add(
            "PTST",
            **keys,
            SPEC_REF=result.specimen,
            SPEC_DPTH=result.top,
            PTST_TESN=result.reference,
            PTST_K=result.k,
            PTST_TYPE=result.method,
            PTST_REM=result.details.get("PTST_REM"),
            PTST_METH=result.details.get("PTST_METH"),
            PTST_LAB=result.laboratory,
            PTST_DATE=result.tested_on,
            TEST_STAT=said,
        )
    elif result.family == result.Family.PUMPING:
        general: dict[str, object] = {"PUMG_METH": result.method, "TEST_STAT": said}
        write_pumping(
            writer,
            keys,
            result.reference,
            result.tested_on,
            result.k,
            result.laboratory,
            general,
            result.readings,
        )
    else:
        general = {
            "FGHG_TYPE": result.method,
            "FGHG_IPRM": result.k,
            "FGHG_CONT": result.laboratory,
            "TEST_STAT": said,
        }
        general["FGHG_ILUG"] = (
            f"{result.lugeon_bound}{result.lugeon:g}"
            if result.lugeon_bound and result.lugeon is not None
            else result.lugeon
        )
        section = {
            **keys,
            "FGHG_TOP": result.top,
            "FGHG_BASE": result.bottom,
            "FGHG_TESN": result.reference,
        }
        write_field(writer, section, result.tested_on, general, result.stages, result.readings)
