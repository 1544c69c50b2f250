"""One falling-head record as each make of logger writes it, with the answers that it needs."""

from datetime import datetime, timedelta

from permeability_app.exchange.tables.loggers.answers import Dip
from tests.exchange.table_files import solinst_csv

START = datetime(2024, 5, 14, 23, 55)  # so that the record crosses midnight
DEPTHS = [4.0, 4.283, 4.487, 4.632, 4.736, 4.811, 4.865]  # 5 m less exp(−t / 300 s)
SECONDS = list(range(0, 700, 100))
RECORD = [(START + timedelta(seconds=t), depth) for t, depth in zip(SECONDS, DEPTHS, strict=True)]
SENSOR = {"sensor_depth": "18 m"}
KPA, AIR = 9.80665, 10.3


def written(above, row, below=""):
    """`row` is a format, with the time t, the depth d, the height h and the count n."""
    rows = [
        row.format(
            t=time,
            d=depth,
            h=18 - depth,
            n=n,
            s=n * 100,
            days=(time - datetime(1899, 12, 30)) / timedelta(days=1),
            unix=1_715_730_900 + n * 100,
            kpa=(18 - depth + AIR) * KPA,
            cm=(18 - depth + AIR) * 100,
            ft=depth / 0.3048,
            psi=(18 - depth) * 9806.65 / 6894.757,
        )
        for n, (time, depth) in enumerate(RECORD)
    ]
    return "\r\n".join([above, *rows, below])


DIVER = "Data file for DataLogger.\n[Logger settings]\n  Instrument type    =Micro-Diver=15\n"
CHANNELS = (
    "[Channel 1]\n  Identification  =PRESSURE\n  Reference level =400.000   cm\n"
    "[Channel 2]\n  Identification  =TEMPERATURE\n  Reference level =-20.000   °C\n"
)
TAPE = {"dips": (Dip("23:55", "4 m"),)}
LAYOUTS = {
    "Solinst": (solinst_csv((time, 18 - depth) for time, depth in RECORD), SENSOR),
    "Solinst xle": (
        written(
            '<?xml version="1.0" ?>\n<Body_xle><Location>A & B</Location><Ch1_data_header>'
            "<Identification>LEVEL</Identification><Unit>m</Unit></Ch1_data_header><Data>",
            "<Log><Date>{t:%Y/%m/%d}</Date><Time>{t:%X}</Time><ms>0</ms><ch1>{h:.4f}</ch1></Log>",
            "</Data></Body_xle>",
        ),
        SENSOR,
    ),
    "Solinst lev": (
        written(
            "[Channel 1]\n Identification =LEVEL\n"
            "[CHANNEL 1 from data header]\n Unit =m\n[Data]\n7",
            "{t:%Y/%m/%d %X}.0     {h:.4f}",
            "END OF DATA FILE OF DATALOGGER FOR WINDOWS",
        ),
        SENSOR,
    ),
    "Diver": (
        written(
            f"{DIVER}{CHANNELS * 9}\nDate/time,Pressure[cmH2O],Temperature[\ufffdC]",
            "{t:%Y/%m/%d %X},{cm:.3f},12.103",
            "END OF DATA FILE OF DATALOGGER FOR WINDOWS",
        ),
        TAPE,
    ),
    "Diver mon": (
        written(f"{DIVER}{CHANNELS}[Data]\n7", "{t:%Y/%m/%d %X}.0  {cm:.1f}  12.10"),
        TAPE,
    ),
    "Win-Situ": (
        written(
            "Report Date:,5/15/2024 9:00:00 AM\nLevel Measurement Mode,Level Depth To Water\n\n"
            "Log Notes:\nDate and Time,Note\n5/14/2024 11:54:00 PM,Manual Start\n\nLog Data:\n"
            ",Elapsed Time,Sensor: Pres(G) 69ft,Sensor: Pres(G) 69ft,Sensor: Pres(G) 69ft\n"
            "Date and Time,Seconds,Pressure (PSI),Temperature (C),Level Depth To Water (ft),",
            "{t:%m/%d/%Y %I:%M:%S %p},{s}.000,{psi:.3f},11.2,{ft:.3f},",
            "\nDate and Time,Note\n5/15/2024 12:06:00 AM,Manual Stop",
        ),
        {},
    ),
    "HOBO": (
        written(
            '"Plot Title: BH1"\n"#","Date Time, GMT+03:30","Abs Pres, kPa (LGR S/N: 2009, SEN S/N: '
            '2009)","Temp, °C (LGR S/N: 2009, SEN S/N: 2009)","Coupler Attached (LGR S/N: 2009)"',
            "{n},{t:%m/%d/%y %I:%M:%S %p},{kpa:.3f},11.2,",
            "8,05/15/24 12:06:02 AM,,,Logged",
        ),
        TAPE,
    ),
    "TOA5": (
        written(
            '"TOA5","BH1","CR300","1","Std.10","CPU:a.cr300","1","Fast"\n"TIMESTAMP","RECORD",'
            '"BattV_Min","Lvl_m_Avg"\n"TS","RN","Volts","meters"\n"","","Min","Avg"',
            '"{t}",{n},12.6,{h:.3f}',
            '"2024-05-15 00:06:40",7,12.6,"NAN"',
        ),
        SENSOR,
    ),
    "vented": (written("Time (s);Gauge pressure (psi)", "{s};{psi:.4f}"), SENSOR),
    "month names": (written("Timestamp,DTW (m)", "{t:%d-%b-%y %X},{d}"), {}),
    "month first": (written("Timestamp,DTW (m)", '"{t:%B %d, %Y %X}",{d}'), {}),
    "clock first": (written("Date and time\tDTW (m)", "{t:%X %d.%m.%Y}\t{d}"), {}),
    "year first": (written("Date,Time,DTW (m)", "{t:%y/%m/%d,%X},{d}"), {}),
    "UTC": (written("Time (UTC),Depth to water (m)", "{t:%Y-%m-%dT%X}Z,{d}"), {}),
    "date once": (
        written("Date,Time,DTW (m)", ",{t:%X},{d}").replace("\n,", "\n14/5/2024,", 1),
        {},
    ),
    "date in the first cell": (
        written("Time,DTW (m)", "{t:%X},{d}").replace("23:55", "2024-05-14 23:55"),
        {},
    ),
    "Excel's days": (written("Date Time,DTW (m)", "{days:.7f},{d}"), {}),
    "Unix's seconds": (written("Timestamp,DTW (m)", "{unix},{d}"), {}),
    "clock and minutes": (written("Clock time,Elapsed (s),DTW (m)", "{t:%X},{s},{d}"), {}),
    "units above": (written("Units: m\nSample,Time (s),Depth to water", "{n},{s},{d}"), {}),
    "newest first": (
        "\n".join(["Date time,DTW (m)", *(f"{time},{depth}" for time, depth in RECORD[::-1])]),
        {},
    ),
    "Persian": (
        written("تاریخ,ساعت,عمق سطح آب (متر)", "{t:%d,%X},{d}")
        .replace("\n14,", "\n1403/02/25,")
        .replace("\n15,", "\n1403/02/26,")
        .translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")),
        {},
    ),
}
FILES = [data if isinstance(data, bytes) else data.encode() for data, _answers in LAYOUTS.values()]
