"""What the codes in an export mean. AGS wants each one explained in ABBR."""

from ...language.letters import fold

_HEADS = {
    "constant head": "Flow measured while the head is held constant",
    "falling head": "Fall of the water level measured against time",
    "rising head": "Recovery of a lowered water level measured against time",
}
_PACKER = "Water injected under pressure into a section sealed by packers (Lugeon test)"

# By heading, and then by the code in lower case.
_MEANINGS = {
    "SAMP_TYPE": {
        "amal": "Sample combined from several others",
        "b": "Bulk disturbed sample",
        "blk": "Block sample",
        "c": "Core sample",
        "cbr": "Sample in a mould for the California bearing ratio",
        "d": "Small disturbed sample",
        "es": "Soil sample for environmental testing",
        "ew": "Water sample for environmental testing",
        "g": "Gas sample",
        "l": "Sample in a driven liner",
        "lb": "Large bulk disturbed sample",
        "m": "Sample from a Mazier core barrel",
        "p": "Piston sample",
        "rem": "Remoulded sample",
        "sptls": "Liner sample from a standard penetration test",
        "tw": "Sample in a pushed thin-walled tube",
        "u": "Undisturbed sample - open drive",
        "ut": "Sample in a driven thin-walled tube",
        "w": "Water sample",
    },
    "PTST_TYPE": {**_HEADS, "constant flow": "Head measured while the flow is held constant"},
    "PTST_CELL": {
        "chp": "Constant head permeameter",
        "fhp": "Falling head permeameter",
        "hydraulic cell": "Specimen loaded in a hydraulic consolidation (Rowe) cell",
        "triaxial cell": "Specimen confined in a membrane under cell pressure",
    },
    "FGHG_TYPE": {
        **_HEADS,
        "slug": "Recovery measured against time after a sudden change of the water level",
        "constant flow rate": "Head measured while the flow is held constant",
        **dict.fromkeys(("water pressure", "packer", "packer test", "lugeon"), _PACKER),
    },
    "FGHG_FTYP": {
        "laminar": "The Lugeon value is about the same at every pressure",
        "turbulent": "The Lugeon value is lowest at the highest pressure",
        "dilation": "The Lugeon value is highest at the highest pressure, as joints open",
        "wash-out": "The Lugeon value rises from stage to stage, as joints are scoured",
        "void-filling": "The Lugeon value falls from stage to stage, as voids fill",
        "hydraulic fracture": "The Lugeon value jumps once a critical pressure opens the rock",
    },
    "FGHT_TYPE": {
        "wdep": "Depth to water",
        "disp": "Displacement of the water level from its static level",
        "mvol": "Water meter reading",
        "ivol": "Volume taken since the previous reading",
        "flwr": "Rate of flow at the time of the reading",
    },
    "DICT_TYPE": {
        "group": "This row defines a group that the standard dictionary lacks",
        "heading": "This row defines a heading of a group",
    },
    "DICT_STAT": {
        "key": "The heading is part of the key that identifies a row",
        "other": "The heading is optional, and is not part of the key",
    },
}
_SUBJECTS = {
    "SAMP_TYPE": "Type of sample",
    "PTST_CELL": "Type of permeameter",
    "FGHT_TYPE": "Type of reading",
}


def meaning_of(heading: str, code: str) -> str:
    if known := _MEANINGS.get(heading, {}).get(fold(code)):
        return known
    subject = _SUBJECTS.get(heading, "Type of test")
    return f"{subject} as its source named it, with no further explanation"
