"""`annotate` on tables in memory. Expected values are from iapws."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from iapws import IAPWS97

import steamtables as st

pytestmark = pytest.mark.filterwarnings("error::steamtables.errors.DataWarning")

REHEAT = IAPWS97(P=2.776 + 0.101325, T=539.92 + 273.15).h
H = {"properties": ["enthalpy"], "units": "engineering"}


def log():
    return pd.DataFrame({"p [barg]": [27.76, 27.76], "T [°C]": [539.92, np.nan]}, index=["a", "a"])


def enthalpy(frame):
    return frame.filter(like="enthalpy").iloc[:, -1].tolist()


def test_a_dataframe_comes_back_new_with_its_index_and_attributes():
    frame = log()
    frame.attrs["plant"] = {"unit": 1}
    result = st.annotate(frame, **H)
    assert list(result) == ["p [barg]", "T [°C]", "enthalpy [kJ/kg]", "region", "flags"]
    assert enthalpy(result) == pytest.approx([REHEAT, np.nan], nan_ok=True)
    assert result["flags"].tolist() == ["", "missing_input"]
    assert result.index.equals(frame.index) and result.attrs == frame.attrs
    result.iloc[0, 0], result.attrs["plant"]["unit"] = 0.0, 2
    pd.testing.assert_frame_equal(frame, log())
    assert frame.attrs == {"plant": {"unit": 1}}


def with_attributes():
    frame = pd.DataFrame({"p": [27.76], "T": [539.92]})
    frame.attrs["units"] = {"p": "barg", "T": "degC"}
    return frame


@pytest.mark.parametrize(
    ("frame", "keywords"),
    [
        (log().iloc[:1].set_index("T [°C]"), {}),
        (pd.DataFrame({("p", "barg"): [27.76], ("T", "°C"): [539.92]}), {}),
        (pd.DataFrame({"p": ["barg", "27.76"], "T": ["degC", "539.92"]}), {}),
        (with_attributes(), {}),
        (pd.DataFrame({"p [barg]": ["27,76"], "T [°C]": ["539,92"]}), {}),
        (log().iloc[:1].astype("Float64"), {}),
        (
            pd.DataFrame([[0, 27.76, 539.92]]),
            {"columns": {"p": 1, "T": 2}, "column_units": {"p": "barg", "T": "degC"}},
        ),
        (
            pd.DataFrame({"a [barg]": [27.76], "b [°C]": [539.92]}, pd.Index([7], name="run")),
            {"columns": {"pressure": 1, "temperature": 2}},
        ),
        (log().iloc[:1, 1:], {"pressure": (27.76, "barg")}),
        (log().iloc[:1, 1:], {"p": "27.76 barg"}),
        (log().iloc[:1].assign(**{"p [barg]": 27.77325}), {"ambient": 1e5}),
    ],
)
def test_forms_of_a_dataframe(frame, keywords):
    assert st.annotate(frame, **keywords, **H).iloc[-1, -3] == pytest.approx(REHEAT, rel=1e-9)


def test_a_historians_word_is_missing_and_another_is_refused_with_the_keyword():
    frame = pd.DataFrame({"p [barg]": [27.76, "Bad Input", "Manual"], "T [°C]": 539.92})
    with pytest.raises(st.InputError, match=r'row 2.*missing=\["Manual"\]'):
        st.annotate(frame)
    flags = st.annotate(frame, missing=["Manual"])["flags"].tolist()
    assert flags == ["", "missing_input", "missing_input"]


def test_an_empty_dataframe_gains_empty_columns():
    result = st.annotate(log().iloc[:0], **H)
    assert result.dtypes.tolist() == st.annotate(log(), **H).dtypes.tolist() and result.empty


def test_bare_numbers_stay_si_with_a_warning():
    frame = pd.DataFrame({"pressure": [10.0], "temperature": [500.0]})
    with pytest.warns(st.UnitWarning, match=r'column_units={"pressure": "bar"}'):
        found = st.annotate(frame, **H)
    with pytest.warns(st.UnitWarning, match='pressure="10 bar"'):
        constant = st.annotate(frame[["temperature"]], pressure=10, **H)
    confirmed = st.annotate(frame, column_units={"pressure": "Pa"}, **H)
    assert enthalpy(found) == enthalpy(constant) == enthalpy(confirmed)


def test_without_flags_those_that_explain_a_gap_are_a_warning():
    with pytest.warns(st.DataWarning, match="1 missing_input"):
        result = st.annotate(log(), region=False, flags=False, **H)
    assert list(result)[2:] == ["enthalpy [kJ/kg]"]


def test_a_summary_takes_the_place_of_warnings():
    near, lines = pd.DataFrame({"p [barg]": [8], "T [°C]": [175.3]}), []
    with pytest.warns(st.DataWarning, match='saturated="vapour"'):
        st.annotate(near)
    st.annotate(near, summary=lines.append)
    assert lines[0].startswith("the DataFrame: 1 row from") and "within 2 K" in lines[0]


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        (log(), {"propertys": ["h"]}, "Did you mean 'properties'"),
        (log(), {"pressure": "p [barg]"}, r'columns={"pressure": "p \[barg\]"}'),
        (log(), {"pressure": [1, 2]}, "one value"),
        (log(), {"columns": {"p": "a", "pressure": "b"}}, "two columns"),
        (log(), {"x": 1, "quality": 0}, "two constants"),
        (log(), {"columns": {"h": "absent"}}, "absent"),
        (log(), {"sheet": "a"}, "for a file"),
        (log(), {"region": "no"}, "true or false"),
        (log(), {"saturated": "wet"}, "'liquid'"),
        (log(), {"saturated": "vapour", "phase": "vapour"}, "Drop one"),
        (log().rename(columns={"T [°C]": "T"}), {}, r'column_units={"temperature"'),
        (log()["p [barg]"], {}, "to_frame"),
    ],
)
def test_refusals_name_the_keyword(data, keywords, message):
    with pytest.raises(st.InputError, match=message) as refusal:
        st.annotate(data, **keywords)
    assert "--" not in str(refusal.value)


@pytest.mark.parametrize(
    "result",
    [
        st.states(pressure=[1e6, 2e6], enthalpy=[2e6, 3e6], units="us"),
        st.states(temperature=[400, 500], pressure=1e6, fluid="D2O", units="molar"),
        st.saturation(pressure=[1e5, 1e6], units={"pressure": "barg"}),
        st.grid(specific_volume=[0.1, 0.3], internal_energy=[2e6, 2.8e6]),
    ],
)
def test_it_reads_back_what_to_dataframe_gives(result):
    again = st.annotate(st.to_dataframe(result), properties=["entropy"])
    expected = st.to_dataframe(result, units="si")["entropy [J/(kg K)]"]
    assert again.filter(regex="^entropy_i").iloc[:, 0].tolist() == pytest.approx(expected.tolist())


def dataset():
    pressure, temperature = ("z", [27.76, 27.76], {"units": "barg"}), [[539.92] * 2] * 3
    return xr.Dataset({"p": pressure, "T": (("time", "z"), temperature, {"units": "degC"})})


@pytest.mark.usefixtures("interpreted")
def test_a_dataset_gives_a_dataset_and_a_lazy_one_stays_lazy(no_compute):
    given = dataset()
    result = st.annotate(given, **H)
    xr.testing.assert_identical(given, dataset())
    assert result.enthalpy.dims == ("time", "z") and result.enthalpy.units == "kJ/kg"
    assert result.enthalpy.values == pytest.approx(np.full((3, 2), REHEAT))
    with no_compute():
        lazy = st.annotate(given.chunk(time=1), **H)
    assert lazy.enthalpy.chunks == ((1, 1, 1), (2,))
    xr.testing.assert_identical(lazy.compute(), result)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet", "nc", "zarr"])
@pytest.mark.parametrize("data", [log().iloc[:1], dataset()], ids=["frame", "dataset"])
def test_anything_can_be_written_and_a_path_read(tmp_path, data, suffix):
    path = st.annotate(data, output=tmp_path / f"out.{suffix}", properties=["density"])
    assert path == tmp_path / f"out.{suffix}"
    again = st.annotate(path, **H)
    values = again["enthalpy"].values if suffix in ("nc", "zarr") else enthalpy(again)
    assert np.ravel(values)[0] == pytest.approx(REHEAT)


def test_load_cases_that_sound_like_statistics(command):
    Path("cases.csv").write_text("case,p [bar],T [°C]\nStart,5,250\nPeak,9,300\nTotal,7,280\n")
    assert "--all-rows" in command("states", "cases.csv")[2]
    expected = [IAPWS97(P=p, T=t + 273.15).h for p, t in ((0.5, 250), (0.9, 300), (0.7, 280))]
    assert enthalpy(st.annotate("cases.csv", all_rows=True, **H)) == pytest.approx(expected)


def test_the_vapours_slope_of_debye_and_huckel_gets_a_word():
    with pytest.warns(UserWarning, match='phase="liquid"'):
        st.annotate(
            pd.DataFrame({"T [°C]": [100], "p [atm]": [1]}),
            properties=["debye_huckel_a"],
            summary=len,
        )
    with pytest.warns(UserWarning, match='phase="liquid"'):
        assert st.state(T="100 degC", p="1 atm", dielectric="iapws").debye_huckel_a > 5


def test_a_state_passes_through_dask():
    import dask

    wet = st.state(pressure=1e6, quality=0.5)
    assert dask.compute(wet, dask.delayed(1)) == (wet, 1)


def bare():
    return pd.DataFrame({"pressure": [1000.0], "temperature": [350.0]})


def test_units_that_name_a_bare_input_are_a_warning():
    with pytest.warns(st.UnitWarning, match='"pressure": "kPa"'):
        st.annotate(bare(), units={"pressure": "kPa"})


def in_attributes(table, units):
    table.attrs["units"] = units
    return table


@pytest.mark.parametrize(
    "data",
    [
        bare().assign(pressure_unit="kPa"),
        in_attributes(bare().to_xarray(), {"pressure": "kPa"}),
        in_attributes(log(), {"p [barg]": "kPa"}),
        xr.Dataset({"pressure": ((), 1e3, {"long_name": "pressure [kPa]"}), "temperature": 350}),
    ],
)
def test_another_unit_beside_a_column_is_refused(data):
    with pytest.raises(st.InputError, match=r'column_units={"pressure": "kPa"}'):
        st.annotate(data)


def test_a_bare_ambient_must_be_an_atmosphere():
    with pytest.raises(st.InputError, match="98 kPa"):
        st.annotate(log(), ambient=0.98)


def test_sparse_and_mixed_columns_are_read_and_written(tmp_path):
    frame = log().astype(pd.SparseDtype(float)).assign(flow=[1, "Bad Input"])
    result = pd.read_parquet(st.annotate(frame, output=tmp_path / "out.parquet", **H))
    assert result["flow"].tolist() == ["1", "Bad Input"]
    assert enthalpy(result)[0] == pytest.approx(REHEAT)
