"""What `steamtables state` leads with, and options that are given twice."""

import pytest
from iapws import IAPWS97


def rows(out):
    return {line.split()[0]: line.split()[1:] for line in out.splitlines()}


@pytest.mark.parametrize(
    ("celsius", "phase", "distance"), [(250, "vapour", "superheat"), (150, "liquid", "subcooling")]
)
def test_it_leads_with_the_phase_and_the_distance_from_the_line(command, celsius, phase, distance):
    found = rows(command("state", "p=10barg", f"T={celsius}degC")[1])
    boiling = IAPWS97(P=1.101325, x=1).T - 273.15
    assert list(found)[:5] == [
        "phase",
        "saturation_temperature",
        distance,
        "pressure",
        "temperature",
    ]
    assert found["phase"] == [phase]
    assert float(found["saturation_temperature"][1]) == pytest.approx(boiling)
    assert float(found[distance][1]) == pytest.approx(abs(celsius - boiling))
    assert "flags:" not in found


@pytest.mark.parametrize(
    ("words", "phase"),
    [
        ("p=300bar T=700K", "supercritical"),
        ("p=300bar T=500K", "liquid"),
        ("p=1bar T=250K --phase ice", "ice"),
    ],
)
def test_where_nothing_boils_there_is_the_phase_alone(command, words, phase):
    found = rows(command("state", *words.split())[1])
    assert list(found)[:2] == ["phase", "pressure"] and found["phase"] == [phase]


@pytest.mark.filterwarnings("always::steamtables.UnitWarning")
def test_a_bare_number_that_is_odd_in_si_draws_one_note(command):
    status, _, err = command("state", "p=10bar", "h=2800")
    assert status == 0 and err.count("h=2800kJ/kg") == 1


def test_named_properties_come_alone_and_take_symbols(command):
    words = "p=3MPa T=300K --properties h,s --units h=J/kg --units enthalpy=J/kg"
    found = rows(command("state", *words.split())[1])
    assert list(found) == ["pressure", "temperature", "enthalpy", "entropy", "region"]
    assert found["enthalpy"] == ["h", "115331.273", "J/kg"]


@pytest.mark.parametrize(
    "words",
    [
        "state p=1bar pressure=2bar",
        "state x=1 dryness=0",
        "state p=1bar x=1 --units h=kJ/kg --units enthalpy=J/kg",
        "state p=1bar x=1 --units si --units us",
        "state p=1bar x=1 --dead-state T=300K --dead-state temperature=290K",
        "plot ts --units p=bar --units p=psi",
        "states log.csv --ambient 1bar --ambient=2bar",
        "states log.csv --column T=a --column temperature=b",
        "states log.csv --column-unit main.p=bar --column-unit main.p=psi",
        "states log.csv --uncertainty T=1K --uncertainty T=2K",
        "states log.csv drum.x=1 drum.quality=0",
        "fit data.csv --column p=a --column p=b",
        "fit data.csv --fixed sigma=3e-10 --fixed sigma=4e-10",
        "plot lines saturation-pressure enthalpy --mark here=1 --mark here=2",
    ],
)
def test_two_values_for_one_thing_are_refused(command, words):
    status, _, err = command(*words.split())
    assert status == 2 and "given twice" in err


def test_the_last_of_another_repeated_option_is_used_with_a_warning(command):
    status, _, err = command("state", "p=1bar", "x=1", "--model", "hill90", "--model=if97")
    assert status == 0 and "--model if97 is used, and not --model hill90" in err
