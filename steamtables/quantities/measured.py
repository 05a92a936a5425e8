"""The quantities of fits to measurements."""

from functools import partial

from steamtables.quantities.record import Quantity

_fit = partial(Quantity, group="fit")

# fmt: off
MEASURED = (
    _fit("second_third_covariance", "cov", "covariance of the second and third coefficients",
         "m^9/mol^3", "cm^9/mol^3", digits=4),
    _fit("highest_density", "ρ_max", "highest density fitted", "mol/m^3", "mol/L", digits=4),
    _fit("highest_pressure", "p_max", "highest pressure fitted", "Pa", "MPa", "psi", digits=4),
    _fit("relative_deviation", "rms", "root mean square of the relative residuals", "1", "ppm",
         digits=2),

    _fit("epsilon_k", "ε/k", "depth of the well over Boltzmann's constant", "K"),
    _fit("sigma", "σ", "collision diameter", "m", "nm"),
    _fit("width", "λ", "outer radius of the well over σ", "1"),
    _fit("core", "d/σ", "diameter of the hard core over σ", "1", digits=4),
)
# fmt: on
