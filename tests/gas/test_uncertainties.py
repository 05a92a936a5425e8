from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PT_INPUTS
from pytest import approx

import steamtables as st
from scripts.common import limits, state_of
from steamtables.datasets.virial.catalogue import methods_for
from steamtables.gas.gases import GASES
from steamtables.gas.generated.pair_fits import PAIR_FITS
from steamtables.gas.generated.reference_fits import FITS

B, C, Z = (
    [name, f"{name}_uncertainty"]
    for name in ("second_virial", "third_virial", "compressibility_factor")
)
CLASSES = {"I": (0.02, 1), "II": (0.1, 15), "III": (0.2, 30)}
"""Dymond and Smith's relative and absolute limits. They say of III only that it is worse."""


@pytest.fixture(scope="module")
def measured(reference_data):
    table = pd.read_csv(reference_data / "gas/reference/measured_B.csv")
    share, least = np.transpose([CLASSES.get(c, (np.nan,) * 2) for c in table.dymond_smith_class])
    by_class = pd.Series(np.maximum(share * table.B_cm3_per_mol.abs(), least))
    return table.assign(u=table.uncertainty_cm3_per_mol.fillna(by_class)).dropna(subset="u")


@pytest.mark.parametrize(
    "method", ["default", "reference-fit", "tsonopoulos", "redlich-kwong", "lennard-jones"]
)
def test_the_measurements_lie_within_two_combined_uncertainties(method, measured):
    rows = []
    for gas, points in measured.groupby("formula"):
        if method in ("default", *methods_for(GASES[gas])):
            ours = st.virial(gas, points.T_K.values, method=method, properties=B, units="molar")
            rows.append([abs(ours[B[0]].values - points.B_cm3_per_mol), ours[B[1]], points.u])
    error, ours, theirs = (rows := np.hstack(rows))[:, np.isfinite(rows[0])]
    assert error.size > 1500
    assert 0.94 < np.mean(error <= 2 * np.hypot(ours, theirs)) < 0.985
    assert np.median(ours) < 1.3 * np.median(error)


def test_the_calibration_holds_on_measurements_that_it_has_not_seen(measured):
    scales = pd.Series(np.nan, measured.index)
    for gas, points in measured.groupby("formula"):
        ours = st.virial(gas, points.T_K.values, properties=B, units="molar")
        excess = ((ours[B[0]].values - points.B_cm3_per_mol) / 2) ** 2 - points.u**2
        scales[points.index] = np.sqrt(np.maximum(excess, 0)) / ours[B[1]].values
    table = measured.assign(scale=scales).dropna(subset="scale")

    def covered(held_out):
        return table.scale[held_out] <= table.scale[~held_out].quantile(0.95)

    assert pd.concat(covered(table.formula == gas) for gas in set(table.formula)).mean() > 0.94
    rng, papers = np.random.default_rng(0), table.publication.unique()
    halves = (table.publication.isin(rng.permutation(papers)[::2]) for _ in range(100))
    assert np.mean([covered(half).mean() for half in halves]) > 0.93


@pytest.mark.parametrize(
    "pair", ["CH4 n-C6H14", "C3H8 CH4", "CO2 He", "N2 CO2", "H2 n-C4H10"], ids=str
)
def test_a_pair_is_covered_at_every_composition(pair):
    one, other = pair.split()
    y, t = np.array([0.04, 0.2, 0.45, 0.62, 0.85, 0.96]), np.array([300, 380, 500.0])
    ours = st.virial({one: y, other: "balance"}, t, properties=B + C).transpose("composition", ...)
    exact = np.array([limits({one: x, other: 1 - x}, t)[:, 0] for x in y])
    for k, (value, uncertainty) in enumerate((B, C)):
        ratios = abs(ours[value] - exact[:, k]) / ours[uncertainty]
        assert (ratios < 2).all()
        assert value == C[0] or ratios.max() > 0.5


@pytest.mark.parametrize(("gas", "t"), [("cyclopropane", 950), ("methanol", 1200), ("R14", 1200)])
def test_a_fall_back_that_strays_says_so(gas, t):
    result = st.virial(gas, t, method=["default", "tsonopoulos"], properties=B)
    assert np.ptp(result[B[0]].values) < 2 * result[B[1]][0]


@pytest.mark.parametrize(("t", "p"), [(267, 2.5e3), (308, 2.6e4), (411, 1e6)])
def test_the_uncertainty_of_z_covers_the_clusters_of_methanol(t, p):
    state, ours = state_of(["methanol"]), st.virial("methanol", t, p, properties=Z)
    state.update(PT_INPUTS, p, t)
    assert abs(ours[Z[0]] - state.compressibility_factor()) < 2 * ours[Z[1]]


def test_correlations_know_their_error_for_a_gas_of_ones_own():
    ratios = []
    for gas, fit in list(FITS.items())[6::2]:
        if GASES[gas].critical_temperature > 50:
            t = np.geomspace(fit.lowest_temperature, fit.highest_temperature, 12)
            ours = st.virial(replace(GASES[gas], name="own"), t, properties=B + C)
            exact = limits({gas: 1.0}, t)[:, 0]
            ratios.append(
                [abs(ours[n] - x) / ours[u] for (n, u), x in zip((B, C), exact, strict=True)]
            )
    ratios = np.hstack(ratios)
    assert (np.mean(ratios <= 2, axis=1) > 0.9).all()
    assert (np.median(ratios, axis=1) > 0.3).all()


def test_the_uncertainty_of_z_covers_the_cut_after_c():
    ratios = []
    for name in list(FITS)[::4]:
        gas, state = GASES[name], state_of([name])
        t = min(1.1 * gas.critical_temperature, FITS[name].highest_temperature)
        pressures = gas.critical_pressure * np.array([0.3, 0.6, 0.9, 1.1])
        ours = st.virial(name, t, pressures, properties=Z)
        for p, z, u, flag in zip(pressures, *(ours[k].values for k in (*Z, "flags")), strict=True):
            if not flag:
                state.update(PT_INPUTS, p, t)
                ratios.append(abs(z - state.compressibility_factor()) / u)
    assert len(ratios) > 90
    assert np.mean(np.less(ratios, 2)) > 0.95
    assert st.virial("N2", 300, 5e6, properties=Z)[Z[1]].item() < 1e-3


@pytest.mark.parametrize("gas", ["He", "Ar", "CO2", "NH3", "H2O", "N2"])
def test_every_method_has_them(gas):
    methods = [method for method in methods_for(GASES[gas]) if method != "woolley"]
    result = st.virial(gas, 450, 5e5, method=methods, properties=B + C + Z)
    assert result[B[0]].notnull().all()
    for value, uncertainty in B, C, Z:
        assert ((result[uncertainty] > 0) == result[value].notnull()).all()
    assert methods[-1] in result.attrs["uncertainty_basis"]


def test_a_poor_method_or_rule_says_so():
    """The right values are -4.554 for nitrogen, and -29.567 for water with air, in cm³/mol."""
    result = st.virial("N2", 300, method="tsonopoulos", properties=B, units={B[0]: "cm3/mol"})
    assert result[B[1]].item() == approx(abs(result[B[0]].item() + 4.554), 0.2)
    options = {"gas": {"H2O": 0.1, "air": 0.9}, "temperature": 300, "properties": B}
    best, rule = st.virial(**options), st.virial(**options, k_ij=0)
    assert best[B[1]] < 0.2 * rule[B[1]]
    assert abs(rule[B[0]] - best[B[0]]) < rule[B[1]]


def test_without_a_basis_there_is_none(flagged):
    own = st.LennardJones(epsilon_k=120, sigma=3.4e-10)
    for gas, options in (own, {}), ({"N2": 0.5, "Ar": 0.5}, {"cross": {("N2", "Ar"): own}}):
        result = st.virial(gas, 300, 1e5, properties=B + Z, **options)
        assert [bool(result[name].isnull()) for name in B + Z] == [False, True] * 2
        assert flagged(result, "property_out_of_range")
        assert st.virial(gas, 300, 1e5, properties="all", **options).flags == 0


def test_mixture_models_cover_the_measured_pairs(reference_data):
    table = pd.read_csv(reference_data / "gas/reference/cross_B12_dymond_evaluated.csv")
    ratios = defaultdict(list)
    for (one, other), rows in table.groupby(["gas_1", "gas_2"]):
        if fit := PAIR_FITS.get((one, other)) or PAIR_FITS.get((other, one)):
            names = ["cross_second_virial", B[1]]
            ours = st.virial(
                {one: 0.5, other: 0.5}, rows.T_K.values, properties=names, units="molar"
            )
            # Half of an error in B12 reaches the B of this mixture.
            error = abs(ours[names[0]].values[:, 0, 1] - rows.B12_cm3_per_mol.values) / 2
            ratios[fit.basis].extend(error / ours[B[1]].values)
    assert {basis: len(found) for basis, found in ratios.items()} == {
        "departure": 15,
        "reducing": 15,
    }
    assert all(1 < np.max(found) < 2 for found in ratios.values())
