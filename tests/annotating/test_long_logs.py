"""The short cuts for long logs give byte for byte what the plain way gives."""

import gzip
import random
from pathlib import Path

import numpy as np
import pytest

import steamtables as st
from steamtables.annotating import scribe
from steamtables.annotating.calculation import Calculation, Outcome
from steamtables.annotating.typing_out import Passage, Style
from steamtables.errors import InputError
from steamtables.reading import pieces

ODD_CELLS = ["", "-", "Bad Input", "#N/A", " 250 ", "2.5E+02", "２５０", "-9999", "inf", "1 250"]
ODD_LABELS = ["Total", "Max", "24 h average", "# off", "#2", "", "7", " 06:00", '"a\nb"', "// x"]
ODD_LINES = ["", "# a comment", '# a,"b', "pump changed", "\0", '5"', "{0}", "{1}{1}{1}"]


def echo(self, values, size):
    """A calculation whose results are the numbers that were read."""
    read = {"enthalpy": values["temperature"], "entropy": values["pressure"]}
    return Outcome(read | {"flags": np.isnan(values["pressure"]).astype(np.int16)}, {})


def outcome(output):
    try:
        keywords = {"properties": ["enthalpy", "entropy"], "region": False, "missing": ["-9999"]}
        summary = []
        st.annotate("log.csv", output=output, summary=summary.append, **keywords)
    except InputError as error:
        return None, str(error)
    return Path(output).read_bytes(), summary[0]


def messy_log(seed):
    draw = random.Random(seed)
    separator, mark = draw.choice([",.", ",.", ";,", "\t.", "\t,", "|."])
    ending, quote = draw.choice(["\n", "\n", "\r\n", "\r"]), draw.choice(["{}", "{}", '"{}"'])
    label = draw.choice(["06:{:02}", "{}", "boiler {}", "Jan 5 06:{:02}"])
    header = separator.join(["time", "T [degC]", "p [bar]", "Status"])
    lines = [header]
    for k in range(120):
        numbers = (f"{draw.uniform(1, 500):.{draw.randrange(3)}f}" for _ in range(2))
        cells = [quote.format(label.format(k)), *(n.replace(".", mark) for n in numbers), "Good"]
        match draw.randrange(100) if k > 10 else None:
            case 0 | 1 | 2:
                cells[draw.choice([1, 2])] = draw.choice(ODD_CELLS).replace(".", mark)
            case 3 | 4:
                cells[0] = draw.choice(ODD_LABELS)
            case 5:
                cells = [draw.choice(ODD_LINES).format(header, separator)]
            case 6:
                cells = draw.choice([cells[:3], [*cells, ""], [*cells[:3], "Bad"]])
            case 7 if seed % 8 == 0:
                cells[1] = draw.choice(["oops", "1_0", "1.2,3"])
        lines.append(separator.join(cells) + draw.choice([""] * 150 + ["\r", "\n"]))
    return ending.join(lines) + draw.choice([ending, ""])


def test_regular_pieces_give_what_single_rows_give(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Calculation, "__call__", echo)
    monkeypatch.setattr(scribe, "SHORT", 1000)
    monkeypatch.setattr(pieces, "BATCH_ROWS", 15)
    regular, taken, finished = pieces.regular, [], 0

    def watched(*arguments):
        taken.append(regular(*arguments))
        return taken[-1]

    for seed in range(30):
        Path("log.csv").write_bytes(messy_log(seed).encode())
        outcomes = []
        for way in (watched, lambda *arguments: None):
            monkeypatch.setattr(pieces, "regular", way)
            outcomes.append(outcome("new.csv"))
        assert outcomes[0] == outcomes[1], seed
        finished += outcomes[0][0] is not None
    assert finished > 15 and 30 < taken.count(None) < len(taken) - 30


@pytest.mark.parametrize("style", [Style(","), Style(";", mark=","), Style("  ", "NaN")])
def test_numbers_have_the_digits_of_repr(style):
    draw = np.random.default_rng(1)
    values = np.concatenate(
        [
            draw.integers(0, 2**64, 5000, np.uint64).view(float),
            10 ** draw.uniform(-6, 18, 20_000),
            draw.integers(2**48, 2**53, 5000) / 8,  # Halfway between two shortest forms.
            2.0 ** np.arange(-20, 60),
            [0.0, -0.0, np.nan, np.inf, 1e-4, 1e16, 9999999999999998.0, 300.0],
        ]
    )
    text = str(Passage(["5%s"] * values.size, "\n", [values, -values], style))

    def typed(value):
        return repr(value).replace(".", style.mark) if np.isfinite(value) else style.blank

    expected = [style.separator.join(["5%s", typed(v), typed(-v)]) for v in values.tolist()]
    assert text.splitlines() == expected


def test_a_second_process_writes_the_same(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(pieces, "BATCH_ROWS", 10)
    rows = b"".join(b"%d,3,\xe9\r\n" % t for t in range(300, 400))
    Path("log.csv").write_bytes(b"T [K],p [MPa],note\r\n" + rows)
    for name, short in (("two.csv.gz", 0), ("one.csv", 1000)):
        monkeypatch.setattr(scribe, "SHORT", short)
        assert "100 rows" in outcome(name)[1]
    assert gzip.decompress(Path("two.csv.gz").read_bytes()) == Path("one.csv").read_bytes()


def test_a_failure_on_either_side_is_raised(tmp_path):
    with pytest.raises(FileNotFoundError):
        scribe.write(["x" * 100_000] * 20, tmp_path / "absent" / "a.csv", "utf-8", "io")
    with pytest.raises(ZeroDivisionError):
        scribe.write((str(1 / k) for k in range(9, -1, -1)), tmp_path / "a.csv", "utf-8", "io")
