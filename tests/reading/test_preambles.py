"""Loggers' files, whose header stands below a preamble of keys, values and channel lists.

Each holds 6.2 bar at 84.5 °C and 6.25 bar at 85.1 °C.
"""

import re
from pathlib import Path

import pytest
from iapws import IAPWS97

DENSITIES = [IAPWS97(P=0.62, T=357.65).rho, IAPWS97(P=0.625, T=358.25).rho]

OPENING = """\
LabVIEW Measurement|
Writer_Version|2
Reader_Version|2
Multi_Headings|Yes
Date|2024/11/02
Time|14:30:00.25
***End_of_Header***|
"""
SEGMENT = """\
|
Channels|2||
Samples|2|2|
Date|2024/11/02|2024/11/02|
Time|14:30:00.25|14:30:00.25|
Y_Unit_Label|bar|degC|
X_Dimension|Time|Time|
X0|0.0000E+0|0.0000E+0|
Delta_X|5.000000|5.000000|
***End_of_Header***|||
X_Value|PT-1|TT-1|Comment
0.000000|6.200000|84.500000
5.000000|6.250000|85.100000
"""
LABVIEW = (OPENING + SEGMENT).replace("|", "\t")
CAMPBELL = """\
"TOA5","Boiler","CR1000","4711","CR1000.Std.32","CPU:boiler.CR1","20518","Minute"
"TIMESTAMP","RECORD","PT-1","TT-1"
"TS","RN","bar","Deg C"
"","","Smp","Avg"
"2024-11-02 14:30:00",0,6.2,84.5
"2024-11-02 14:31:00",1,6.25,85.1
"""
GRAPHTEC = """\
Vendor,GRAPHTEC Corporation
Model,GL240
Sampling interval,1s
Total data points,2
Start time,2024/11/02,14:30:00
AMP settings
CH,Signal name,Input,Range,Filter,Span,,
CH1,PT-1,DC,10V,Off,10,0,bar
CH2,TT-1,TEMP,TC_K,Off,200,0,degC
Data
Number,Date&Time,ms,PT-1,TT-1,Alarm1-10,AlarmOut
NO.,Time,ms,bar,degC,A1234567890,A1234
1,2024/11/02 14:30:00,0,+ 6.20,+ 84.5,LLLLLLLLLL,LLLL
2,2024/11/02 14:30:01,0,+ 6.25,+ 85.1,LLLLLLLLLL,LLLL
"""
KEYSIGHT = """\
Name:,Data Instr 11/2/2024 14:30:00
Owner:,Lab
Acquisition Date:,11/2/2024 2:30:00 PM
Total Channels:,2
Channel,Name,Function,Range,Resolution,Scale,Gain,Offset,Label,Test
101,PT-1,DC Voltage,10,5.5,True,2.5,0,bar,Off
102,TT-1,Temp (Type K),1,5.5,False,1,0,C,Off
Scan Control:,Start Action:,Immediately,Stop Action:,User Terminated
Scan,Time,101 <PT-1> (bar),Alarm 101,102 <TT-1> (C),Alarm 102
1,11/2/2024 14:30:00:021,6.2,0,84.5,0
2,11/2/2024 14:30:10:006,6.25,0,85.1,0
"""
HISTORIAN = """\
Export,Boiler house
Rows,2
Tag,PT-1,TT-1
Span,16,200
Unit,bar,degC
14:30,6.2,84.5
14:31,6.25,85.1
"""
TAGS = ("PT-1", "TT-1")
LOGS = {
    "LabVIEW": (LABVIEW, TAGS, (2, 3)),
    "units in headings": (LABVIEW.replace("PT-1\tTT-1", "PT-1 (bar)\tTT-1 (degC)"), TAGS, (2, 3)),
    "decimal comma": (LABVIEW.replace(".", ","), TAGS, (2, 3)),
    "commas": (LABVIEW.replace("\t", ","), TAGS, (2, 3)),
    "no times": (re.sub(r"\n\d\.0+", "\n", LABVIEW), TAGS, (2, 3)),
    "no last tabs": (LABVIEW.replace("\t\n", "\n"), TAGS, (2, 3)),
    "more last tabs": (LABVIEW.replace("\n", "\t\n"), TAGS, (2, 3)),
    "Campbell": (CAMPBELL, TAGS, (3, 4)),
    "Graphtec": (GRAPHTEC, TAGS, (4, 5)),
    "Japanese degrees": (GRAPHTEC.replace("degC", "ﾟC"), TAGS, (4, 5)),
    "Keysight": (KEYSIGHT, (101, 102), (3, 5)),
    "historian": (HISTORIAN, TAGS, (2, 3)),
    "remark": ("time,PT-1,TT-1\n# new\n,bar,degC\n0,6.2,84.5\n1,6.25,85.1\n", TAGS, (2, 3)),
}


@pytest.fixture
def run(command):
    def run(text, *options):
        Path("log.txt").write_text(text, encoding="utf-8")
        _, out, err = command("states", "log.txt", "--properties", "density", *options)
        found = re.findall(r"\d+[.,]\d{9,}", out)
        return [float(number.replace(",", ".")) for number in found], out, err

    return run


def columns(pressure, temperature):
    return "--column", f"p={pressure}", "--column", f"T={temperature}"


@pytest.mark.parametrize("name", LOGS)
def test_columns_are_chosen_by_heading_or_by_number(run, name):
    text, tags, numbers = LOGS[name]
    found, out, err = run(text, *columns(*tags))
    assert found == pytest.approx(DENSITIES, rel=1e-9), err
    assert run(text, *columns(*numbers))[1] == out
    assert "PT-1" in next(line for line in out.splitlines() if "density" in line)


@pytest.mark.parametrize("name", LOGS)
def test_the_advice_can_be_followed(run, name):
    text = LOGS[name][0]
    advised = re.findall(r'--column (\w+)=(?:"(.*?)"|([\w-]+))', run(text)[2])
    options = [f"--column={quantity}={quoted or bare}" for quantity, quoted, bare in advised]
    assert run(text, *options)[0] == pytest.approx(DENSITIES, rel=1e-9)


@pytest.mark.parametrize(("text", "wish"), [(GRAPHTEC, "PT-1"), (KEYSIGHT, 3), (LABVIEW, 2)])
def test_a_list_of_channels_is_not_the_header_of_one_column(run, text, wish):
    expected = [IAPWS97(P=pressure, x=0).rho for pressure in (0.62, 0.625)]
    assert run(text, "--column", f"p={wish}", "x=0")[0] == pytest.approx(expected, rel=1e-9)


def test_columns_that_share_a_heading_are_advised_by_number(run):
    err = run("time,Value,Value\n,bar,degC\n14:30,6.2,84.5\n")[2]
    assert "--column temperature=3 --column pressure=2" in err


@pytest.mark.parametrize("options", [(), columns(2, 3)])
def test_a_table_of_named_cases_is_no_preamble(run, options):
    text = "case,p [bar],T [°C]\nidle,6.2,84.5\ntime,p [psi],T [°F]\n14:30,90,184\n"
    assert "other headings or units" in run(text, *options)[2]


LATER = SEGMENT.replace("|", "\t").replace("14:30", "14:45").replace("5.000000\t5", "2.000000\t2")


def test_the_preamble_of_a_later_segment_holds_no_states(run):
    found, _, err = run(LABVIEW + LATER, *columns(*TAGS))
    assert found == pytest.approx(2 * DENSITIES, rel=1e-9)
    assert "4 rows" in err
    assert "short row" not in err


def test_a_later_segment_in_other_units_is_refused(run):
    err = run(LABVIEW + LATER.replace("bar", "psi"), *columns(*TAGS))[2]
    assert "other headings or units" in err
