"""The AGS row of a laboratory test."""

from collections.abc import Sequence
from statistics import fmean

from ..ags import SpecimenTest
from .result import DeterminationType, RecordType, Summary


def specimen_test(
    result: Summary[DeterminationType, RecordType], test_type: str, gradients: Sequence[float] = ()
) -> SpecimenTest:
    density, voids = result["dry_density"], result["void_ratio"]
    saturation = result.get("final_saturation")
    temperatures = [
        row["temperature"] for row in result["determinations"] if row["temperature"] is not None
    ]
    return SpecimenTest(
        {
            "PTST_TYPE": test_type,
            "PTST_DIAM": round(result["diameter"] * 1000, 2),
            "PTST_LEN": result["length"] * 1000,
            "PTST_DDEN": density and round(density / 1000, 3),
            "PTST_VOID": voids and round(voids, 3),
            "PTST_HYGR": round(fmean(gradients), 3) if gradients else None,
            "PTST_WCF": result.get("final_water_content"),
            "PTST_FSAT": saturation and round(saturation * 100),
            "PTST_TEMP": round(fmean(temperatures), 1) if temperatures else None,
        },
        "Corrected to 20 DegC.",
    )
