"""AGS out: the results that others reported, with what their laboratories said of them."""

from ...models import ReportedResult
from ...sheets.ags import scaled
from .dictionary import BY_OTHERS
from .groups_out import write_field, write_pumping, write_soakaway
from .writer import Row, Writer, scientific

Family = ReportedResult.Family


def write_reported(writer: Writer, result: ReportedResult, keys: Row) -> None:
    k = _limited(result.k_bound, result.k_limit) if result.k_bound else result.k
    if result.family == Family.LABORATORY:
        writer.explain(result.ags_meanings, "PTST_TYPE", "PTST_CELL")
        writer.add(
            "PTST",
            **keys,
            **_said(result, "PTST"),
            SPEC_REF=result.specimen,
            SPEC_DPTH=result.top,
            PTST_TESN=result.reference,
            PTST_K=k,
            PTST_TSTR=scaled(result.stress, 1e-3),
            PTST_TYPE=result.method,
            PTST_CELL=result.cell,
            PTST_METH=result.details.get("PTST_METH"),
            PTST_LAB=result.laboratory,
            PTST_DATE=result.tested_on,
        )
    elif result.family == Family.PUMPING:
        general = {**_said(result, "PUMG"), "PUMG_METH": result.method}
        day, lab = result.tested_on, result.laboratory
        write_pumping(writer, keys, result.reference, day, k, lab, general, result.readings)
    elif result.family == Family.SOAKAWAY:
        general = {
            **_said(result, "ISAG"),
            "ISAG_DATE": result.tested_on,
            "ISAG_DPTS": result.bottom,
            "ISAG_SI": _limited(result.infiltration_bound, result.infiltration_rate),
            "ISAG_METH": result.method,
            "ISAG_CONT": result.laboratory,
        }
        write_soakaway(writer, {**keys, "ISAG_TESN": result.reference}, general, result.readings)
    else:
        _write_section(writer, result, keys, k)


def as_exported(result: ReportedResult) -> dict[str, list[list[str]]]:
    """Return the rows that this result alone would give, by group."""
    write_reported(writer := Writer(), result, {})
    return writer.texts()


def _write_section(
    writer: Writer, result: ReportedResult, keys: Row, k: float | str | None
) -> None:
    writer.explain(result.ags_meanings, "FGHG_TYPE")
    is_limit = result.lugeon_bound and result.lugeon is not None
    general = {
        **_said(result, "FGHG"),
        "FGHG_TYPE": result.method,
        "FGHG_IPRM": k,
        "FGHG_KMED": "Y" if result.k_is_median else None,
        "FGHG_ILUG": f"{result.lugeon_bound}{result.lugeon:g}" if is_limit else result.lugeon,
        "FGHG_CONT": result.laboratory,
    }
    section = {
        **keys,
        "FGHG_TOP": result.top,
        "FGHG_BASE": result.bottom,
        "FGHG_TESN": result.reference,
    }
    write_field(writer, section, result.tested_on, general, result.stages, result.readings)


def _said(result: ReportedResult, group: str) -> dict[str, object]:
    return {
        "TEST_STAT": result.status or BY_OTHERS,
        f"{group}_FROM": BY_OTHERS,
        f"{group}_REM": result.remarks,
        f"{group}_DEV": result.deviations,
        f"{group}_TEMP": result.temperature,
    }


def _limited(bound: str, value: float | None) -> float | str | None:
    return bound + scientific(value) if bound and value else value
