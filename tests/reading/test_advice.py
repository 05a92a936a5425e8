"""The reader's advice names the options of the interface that the user came through."""

from pathlib import Path

import pytest

from steamtables.errors import InputError
from steamtables.option_names import speaking
from steamtables.reading.needs import Hints, Needs
from steamtables.reading.table import Table

NEEDS = Needs([("temperature", "pressure"), ("pressure", "quality")], takes_constants=True)


def refusal(folder, text, interface, **hints):
    (folder / "log.csv").write_text(text, encoding="utf-8")
    with speaking(interface), pytest.raises(InputError) as error:
        Table(folder / "log.csv", NEEDS, Hints(**hints))
    return str(error.value)


@pytest.mark.parametrize(
    ("interface", "cure"),
    [
        ("command", '--column temperature="a [K]" --column pressure="b [Pa]"'),
        ("python", 'columns={"temperature": "a [K]", "pressure": "b [Pa]"}'),
        ("recipe", 'columns.temperature = "a [K]", columns.pressure = "b [Pa]"'),
    ],
)
def test_columns_are_named_as_the_interface_does(tmp_path, interface, cure):
    message = refusal(tmp_path, "a [K],b [Pa]\n300,1e5\n", interface)
    assert cure in message
    assert ("--" in message) == (interface == "command")


@pytest.mark.parametrize(
    ("interface", "cure"),
    [("command", "--column-unit ambient="), ("python", 'column_units={"ambient": ')],
)
def test_a_barometer_without_a_unit_is_called_ambient(tmp_path, interface, cure):
    text = "T [K],p [barg],Baro\n300,1,990\n"
    assert cure in refusal(tmp_path, text, interface, ambient_column="Baro")


def test_a_pressure_alone_is_first_advised_of_saturation(command):
    Path("log.csv").write_text("MS Temp [°C],Cond [mbar]\n535,55\n", encoding="utf-8")
    message = command("states", "log.csv", "--column", "p=Cond")[2]
    assert message.index("x=0 for condensate") < message.index("x=1") < message.rindex("MS Temp")


def test_a_chart_is_not_advised_of_constants(command):
    Path("log.csv").write_text("hour,p [bar]\n1,5\n", encoding="utf-8")
    status, _, message = command("plot", "ts", "--states", "log.csv", "-o", "a.png")
    assert status == 2
    assert "no column is headed" in message
    assert "x=" not in message
