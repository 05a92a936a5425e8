"""IAPWS-IF97, the industrial formulation: IAPWS R7-97(2012); Wagner et al. (2000).

273.15 to 1073.15 K up to 100 MPa, and on to 2273.15 K up to 50 MPa.
"""

GAS_CONSTANT = 461.526
