"""What each kind's result holds, for the API's schema. A test holds the results to it.

A text is the unit of a number. A type, a list of one shape or a dict of shapes is itself.
Any value may be null, or absent where the method does not give it.
"""

from ..problems import Json


def _numbers(unit: str, names: str) -> Json:
    return dict.fromkeys(names.split(), unit)


def _points(name: str, unit: str) -> Json:
    return {"time": ["s"], name: [unit]}


_MESSAGE = {"code": str, "message": str, "details": dict, "variant": str}
_MEND = {
    "label": str,
    "set": dict,
    "exclude": [{"rows": str, "first": int, "last": int}],
    "reason": str,
}
_WARNING = {
    **_MESSAGE,
    **dict.fromkeys(("severity", "advice"), str),
    **dict.fromkeys(("is_deviation", "is_check", "from_records"), bool),
    "marks": [str],
    "mends": [_MEND],
    "offer_to_exclude": [str],
}
_ROW = {"source": str, "excluded": bool}
COMMON: Json = {"tested_on": str, "started_at": str, "ended_at": str, "warnings": [_WARNING]}
_K = {"k": "m/s", "typical_of": str}
_WINDOW = _numbers("s", "fit_from fit_to") | {"readings_used": int, "method": str}

_LABORATORY = {
    **_K,
    "k20": "m/s",
    **_numbers("m", "length diameter max_particle_size"),
    "area": "m²",
    "dry_density": "kg/m³",
    **_numbers("", "void_ratio porosity relative_density reference_ratio"),
    "fines_percent": "%",
    "grading": [dict],
    "estimates": {"d10": "m", "hazen": "m/s", "chapuis": "m/s"},
    "reference_temperature": "°C",
    "k_reference": "m/s",
    "uncertainty": {
        "expanded": "m/s",
        "relative": "",
        "coverage_factor": "",
        "budget": [dict],
        "largest": str,
        "missing": [str],
        "includes_scatter": bool,
    },
}
_DETERMINATION = _ROW | {
    "k": "m/s",
    "k20": "m/s",
    "temperature": "°C",
    "temperature_range": ["°C"],
    "viscosity_ratio": "",
    "time": "s",
}


def _laboratory(determination: Json, series: Json, points: Json) -> Json:
    rows = [_DETERMINATION | determination]
    series = {
        "number": int,
        "excluded": bool,
        "points": points,
        "excluded_points": points,
        **series,
    }
    return _LABORATORY | {"determinations": rows, "excluded": rows, "series": [series]}


CONSTANT_HEAD = _laboratory(
    {"head": "m", "flow": "m³/s", "gradient": "", "volume": "m³"}
    | _numbers("m/s", "velocity seepage_velocity"),
    {"phase": str, "slope": "m³/s", "intercept": "m³", "r_squared": ""},
    _points("volume", "m³"),
)
FALLING_HEAD = {"standpipe_area": "m²", "outlet_level": "m"} | _laboratory(
    {"decay": "1/s"} | _numbers("m", "head_start head_end"),
    {"slope": "1/s", "intercept": "", "r_squared": ""},
    _points("head", "m"),
)

_READING = {
    **_ROW,
    "duration": "s",
    **_numbers("m³", "meter_start meter_end volume"),
    "flow": "m³/s",
    "flow_per_metre": "m²/s",
}
_STAGE = {
    **_ROW,
    **_numbers("Pa", "pressure required_pressure friction effective_pressure"),
    **_numbers("m³", "volume total_volume"),
    **_numbers("s", "duration total_duration"),
    **dict.fromkeys(("pump_limit_reached", "stable", "friction_extrapolated"), bool),
    "started_at": str,
    "flow": "m³/s",
    "lugeon": "Lu",
    "reading_count": int,
    "readings": [_READING],
}
LUGEON = {
    **_numbers("Lu", "lugeon lugeon_tolerance lugeon_seepage lugeon_groutability suggested_lugeon"),
    **dict.fromkeys(("lugeon_reported", "pattern", "suggested_pattern", "override_reason"), str),
    **dict.fromkeys(("k_is_approximate", "is_short", "dry"), bool),
    **_numbers("m", "top bottom length radius gauge_height water_table column_depth"),
    "k": "m/s",
    "pattern_reason": _MESSAGE | {"severity": str},
    "inclination": "degrees",
    "water_column": "m",
    "required_duration": "s",
    "saturation": [_READING],
    "stages": [_STAGE],
    "excluded": [_STAGE],
}

LEFRANC = {
    **_K,
    **_WINDOW,
    **_numbers("m", "casing_diameter section_diameter casing_height top bottom plug_length level"),
    **_numbers("m", "water_table length radius casing_radius resting_level resting_depth"),
    **_numbers("m", "added_head head submerged"),
    **_numbers("", "intercept r_squared shape_coefficient"),
    "geometry": str,
    "formula": str,
    "dry": bool,
    "points": dict,
    "unused_points": dict,
    "flow": "m³/s",
    "volume": "m³",
    "duration": "s",
    "decline": "1/s",
    "speed": "m/s",
}

_DRAWDOWNS = _points("drawdown", "m")
PUMPING = {
    **_K,
    **_WINDOW,
    **_numbers("m", "radius_of_influence well_drawdown wanted_drawdown saturated_thickness"),
    **_numbers("m", "well_radius rmse"),
    **_numbers("m³/s", "rate rate_for_wanted_drawdown"),
    **_numbers("", "storativity slope largest_u"),
    "aquifer": str,
    "transmissivity": "m²/s",
    "k_limits": ["m/s"],
    "transmissivity_limits": ["m²/s"],
    "storativity_limits": [""],
    "zero_drawdown_at": "s/m²",
    "has_datum": bool,
    "curve": [["m"]],
    "wells": [
        {
            "source": str,
            "name": str,
            **_numbers("m", "distance drawdown fitted"),
            **dict.fromkeys(("points", "unused_points", "curve"), _DRAWDOWNS),
            "readings_used": int,
            "residuals": ["m"],
        }
    ],
}

COMPILATION = {"cited": [dict], "ground": dict, "ranges": [dict], "top": "m", "bottom": "m"}
