"""What earlier releases stored still opens. A folder per format version; its files never change."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import steamtables as st
from steamtables.version import FORMAT_VERSION

ENTHALPY = [115.331273, 975.542239, np.nan]  # IF97, Table 5, and a state outside it


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.parametrize("suffix", ["toml", "nc", "zarr"])
def test_a_stored_sample_opens_rebuilds_and_prints(version, suffix, tmp_path, flagged):
    path = Path(__file__).parent / str(version) / f"sample.{suffix}"
    if suffix == "zarr":
        shutil.unpack_archive(f"{path}.zip", path := tmp_path / path.name)
    tables = [st.build(path).compute(), *([] if suffix == "toml" else [xr.load_dataset(path)])]
    for table in tables:
        np.testing.assert_allclose(table.enthalpy.sel(pressure=29), ENTHALPY, rtol=0, atol=5e-7)
        assert table.region.values.ravel().tolist() == [1, 1, 0]
        assert flagged(table, "out_of_range").ravel().tolist() == [False, False, True]
        assert "975.542239" in st.write(table, tmp_path / "table.txt").read_text("utf-8")
