"""Recover c2, c3 and c4 of Eq. 6 of Yamada, Kawae, Shigechi and Tokita (1988): `make yamada`.

They are corrupt in the text that was read. With c-1, c0 and c1 as printed, the three are those that
make the largest deviation from the paper's own column of Table 2 least. That is a linear programme.
"""

import numpy as np
from scipy.optimize import linprog

from steamtables.verification.sources.yamada import TABLE_2

PRINTED = {-1: 4.369399355e1, 0: 1.496762091e0, 1: 7.481125797e-4}
"""By power of T/K, for cp0 in J/(g K)."""
LOST = np.array([2, 3, 4])
_LAST_DIGIT, _KELVIN = 1e-5, 1000.0
"""The scales of cp0 and T that make the problem well conditioned."""


def recover() -> tuple[dict[int, float], float]:
    """The three coefficients by power, and the largest deviation from the column in J/(g K)."""
    t = TABLE_2["T"]
    rest = (TABLE_2["yamada"] - sum(c * t**n for n, c in PRINTED.items())) / _LAST_DIGIT
    powers, ones = (t[:, None] / _KELVIN) ** LOST, np.ones((t.size, 1))
    # The least w with -w <= powers @ x - rest <= w
    *scaled, worst = linprog(
        [0, 0, 0, 1],
        A_ub=np.block([[powers, -ones], [-powers, -ones]]),
        b_ub=np.concatenate([rest, -rest]),
        bounds=(None, None),
    ).x
    coefficients = np.array(scaled) * _LAST_DIGIT / _KELVIN**LOST
    return dict(zip(LOST.tolist(), coefficients.tolist(), strict=True)), worst * _LAST_DIGIT


if __name__ == "__main__":
    recovered, deviation = recover()
    for power, coefficient in recovered.items():
        print(f"c{power} = {coefficient:.9e}")
    print(f"largest deviation from Table 2: {deviation:.2e} J/(g K)")
