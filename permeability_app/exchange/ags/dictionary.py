"""The part of the AGS 4.1.1 dictionary that Tarava writes, in its order, with Tarava's additions.

Each heading is NAME:TYPE or NAME:TYPE:UNIT. A count of decimals is the least that is written: the
dictionary's own would turn a usual Lugeon flow into 0.0, so the writer declares what it needs.
"""

MOMENT = "yyyy-mm-ddThh:mm:ss.sss"
BY_OTHERS = "Reported by others"
ALSO_READ = "Also read at this time, in m:"

_SAMPLE = "LOCA_ID:ID SAMP_TOP:2DP:m SAMP_REF:X SAMP_TYPE:PA SAMP_ID:ID"
_SPECIMEN = f"{_SAMPLE} SPEC_REF:X SPEC_DPTH:2DP:m"
_SECTION = "LOCA_ID:ID FGHG_TOP:2DP:m FGHG_BASE:2DP:m FGHG_TESN:X"

GROUPS = {
    "PROJ": "PROJ_ID:ID PROJ_NAME:X PROJ_LOC:X PROJ_CLNT:X PROJ_CONT:X PROJ_ENG:X",
    "TRAN": "TRAN_ISNO:X TRAN_DATE:DT:yyyy-mm-dd TRAN_PROD:X TRAN_STAT:X TRAN_AGS:X TRAN_RECV:X "
    "TRAN_DLIM:X TRAN_RCON:X TRAN_REM:X",
    "LOCA": "LOCA_ID:ID LOCA_NATE:2DP:m LOCA_NATN:2DP:m LOCA_GL:2DP:m LOCA_REM:X LOCA_FDEP:2DP:m "
    "LOCA_LOCX:2DP:m LOCA_LOCY:2DP:m LOCA_LOCZ:2DP:m LOCA_WTAB:XN:m",
    "HORN": "LOCA_ID:ID HORN_TOP:2DP:m HORN_BASE:2DP:m HORN_ORNT:0DP:deg HORN_INCL:0DP:deg "
    "HORN_RISE:0DP:deg",
    "GEOL": "LOCA_ID:ID GEOL_TOP:2DP:m GEOL_BASE:2DP:m GEOL_DESC:X",
    "SAMP": f"{_SAMPLE} SAMP_BASE:2DP:m SAMP_DTIM:DT:yyyy-mm-dd SAMP_WHO:X SAMP_DESC:X",
    "GRAG": _SPECIMEN,
    "GRAT": f"{_SPECIMEN} GRAT_SIZE:3DP:mm GRAT_PERP:0DP:%",
    "PTST": f"{_SPECIMEN} PTST_TESN:X PTST_DIAM:2DP:mm PTST_LEN:2DP:mm PTST_MC:1DP:% "
    "PTST_DDEN:2DP:Mg/m3 PTST_VOID:3DP PTST_K:8SCI:m/s PTST_TSTR:0DP:kPa PTST_HYGR:0DP "
    "PTST_ISAT:0DP:% PTST_TYPE:PA PTST_CELL:PA PTST_REM:X PTST_METH:X PTST_LAB:X TEST_STAT:X "
    "PTST_DEV:X PTST_WCF:1DP:% PTST_FSAT:0DP:% PTST_TEMP:1DP:DegC PTST_SOUR:X PTST_BACK:0DP:kPa "
    "PTST_BVAL:2DP PTST_DATE:DT:yyyy-mm-dd PTST_FROM:X",
    "FGHG": f"{_SECTION} FGHG_TDIA:0DP:mm FGHG_SDIA:0DP:mm FGHG_DATE:DT:yyyy-mm-dd FGHG_TYPE:PA "
    "FGHG_METH:X FGHG_AWL:2DP:m FGHG_HEAD:2DP:m FGHG_FLOW:1DP:l/s FGHG_IPRM:8SCI:m/s FGHG_ILUG:XN "
    "FGHG_FTYP:PA FGHG_REM:X FGHG_CONT:X TEST_STAT:X "
    "FGHG_KMED:YN FGHG_DEV:X FGHG_TEMP:1DP:DegC FGHG_FROM:X",
    "FGHI": f"{_SECTION} FGHI_INST:X",
    "FGHS": f"{_SECTION} FGHS_STG:0DP FGHS_HEAD:2DP:m FGHS_FLOW:1DP:l/s "
    "FGHS_IPRM:8SCI:m/s FGHS_ILUG:XN",
    "FGHT": f"{_SECTION} FGHI_INST:X FGHT_TIME:DT:{MOMENT} FGHT_TYPE:PA FGHS_STG:0DP "
    "FGHT_DURN:T:hh:mm:ss FGHT_RDNG:U FGHT_UNIT:PU",
    "ISAG": "LOCA_ID:ID ISAG_TESN:X ISAG_DATE:DT:yyyy-mm-dd ISAG_DURN:T:hh:mm:ss "
    "ISAG_PWID:2DP:m ISAG_PLEN:2DP:m ISAG_PDIA:2DP:m ISAG_DPTS:2DP:m ISAG_DPTE:2DP:m ISAG_CONS:X "
    "ISAG_SI:8SCI:m/s ISAG_PORO:0DP:% "
    "ISAG_REM:X ISAG_METH:X ISAG_CONT:X TEST_STAT:X ISAG_DEV:X ISAG_TEMP:1DP:DegC ISAG_FROM:X",
    "ISAT": "LOCA_ID:ID ISAG_TESN:X ISAT_TIME:T:hh:mm:ss ISAT_DPTH:2DP:m ISAT_REM:X",
    "PUMG": "LOCA_ID:ID PUMG_TEST:X PUMG_CONT:X PUMG_METH:X TEST_STAT:X PUMG_REM:X "
    "PUMG_DATE:DT:yyyy-mm-dd PUMG_IPRM:8SCI:m/s PUMG_TRAN:8SCI:m2/s PUMG_STOR:8SCI "
    "PUMG_DEV:X PUMG_TEMP:1DP:DegC PUMG_FROM:X",
    "PUMT": f"LOCA_ID:ID PUMG_TEST:X PUMT_DTIM:DT:{MOMENT} PUMT_DPTH:2DP:m PUMT_QUAT:1DP:l/s",
    "PUMO": f"LOCA_ID:ID PUMG_TEST:X PUMO_WELL:X PUMO_DTIM:DT:{MOMENT} PUMO_DIST:2DP:m "
    "PUMO_DRAW:2DP:m PUMO_DPTH:2DP:m PUMO_QUAT:1DP:l/s",
    "UTXT": "PROJ_ID:ID UTXT_HDNG:X UTXT_TEXT:X UTXT_ORIG:X",
    "DICT": "DICT_TYPE:PA DICT_GRP:X DICT_HDNG:X DICT_STAT:PA DICT_DTYP:PT DICT_DESC:X "
    "DICT_UNIT:PU DICT_PGRP:X",
    "ABBR": "ABBR_HDNG:X ABBR_CODE:X ABBR_DESC:X",
    "UNIT": "UNIT_UNIT:X UNIT_DESC:X",
    "TYPE": "TYPE_TYPE:X TYPE_DESC:X",
}

# Text under these headings identifies a row, so two texts must never become one.
KEYS = {
    "PROJ_ID",
    "LOCA_ID",
    "SAMP_REF",
    "SAMP_TYPE",
    "SAMP_ID",
    "SPEC_REF",
    "PTST_TESN",
    "FGHG_TESN",
    "FGHI_INST",
    "PUMG_TEST",
    "PUMO_WELL",
    "ISAG_TESN",
}

ADDED_GROUPS = {
    "PUMO": "Pumping tests - readings in observation wells",
    "UTXT": "Text that ASCII cannot hold",
}
PARENTS = {  # of the added groups, with the keys that each takes from its parent
    "PUMO": ("PUMG", {"LOCA_ID": "Location identifier", "PUMG_TEST": "Test reference"}),
    "UTXT": ("PROJ", {"PROJ_ID": "Project identifier"}),
}
ADDED_HEADINGS = {  # each with its status and description
    "LOCA_WTAB": ("OTHER", "Depth of the water table along the hole, or the word dry"),
    "HORN_RISE": ("OTHER", "Angle above the horizontal of a hole that is level or points upward"),
    "FGHG_KMED": ("OTHER", "FGHG_IPRM is the median of the stages, as its source gave no other"),
    **{
        f"{group}_FROM": ("OTHER", "Marks a result that the producer of this file only passes on")
        for group in ("PTST", "FGHG", "ISAG", "PUMG")
    },
    **{
        f"{group}_{ending}": ("OTHER", words)
        for group in ("FGHG", "ISAG", "PUMG")
        for ending, words in (("DEV", "Deviations from the method"), ("TEMP", "Test temperature"))
    },
    "PTST_DATE": ("OTHER", "Test date"),
    "PUMG_DATE": ("OTHER", "Test date"),
    "PUMG_IPRM": ("OTHER", "Permeability"),
    "PUMG_TRAN": ("OTHER", "Transmissivity"),
    "PUMG_STOR": ("OTHER", "Storativity"),
    "PUMO_WELL": ("KEY", "Observation well"),
    "PUMO_DTIM": ("KEY", "Date and time of the reading"),
    "PUMO_DIST": ("OTHER", "Distance from the pumped well"),
    "PUMO_DRAW": ("OTHER", "Drawdown"),
    "PUMO_DPTH": ("OTHER", "Depth to water in the observation well"),
    "PUMO_QUAT": ("OTHER", "Rate of pumping from the pumped well"),
    "UTXT_HDNG": ("KEY", "Heading under which the text stands"),
    "UTXT_TEXT": ("KEY", "Text as written in this file"),
    "UTXT_ORIG": ("OTHER", "Original text, as percent-encoded UTF-8"),
}

UNITS = {
    "m": "metre",
    "mm": "millimetre",
    "deg": "degree",
    "l": "litre",
    "l/s": "litres per second",
    "%": "percent",
    "DegC": "degree Celsius",
    "kPa": "kilopascal",
    "m/s": "metres per second",
    "m2/s": "square metres per second",
    "Mg/m3": "megagrams per cubic metre",
    "hh:mm:ss": "hours, minutes and seconds",
    "yyyy-mm-dd": "year, month and day",
    MOMENT: "date and time, to the millisecond",
}
TYPES = {
    "ID": "Unique identifier",
    "X": "Text",
    "XN": "Text or number",
    "U": "Number in any format",
    "YN": "Yes or no",
    "DT": "Date and time",
    "T": "Elapsed time",
    "PA": "Text listed in ABBR",
    "PT": "Text listed in TYPE",
    "PU": "Text listed in UNIT",
    "DP": "Number with this many decimal places",
    "SCI": "Scientific notation with this many decimal places",
}
