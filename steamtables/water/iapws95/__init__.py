"""IAPWS-95, the scientific formulation: IAPWS R6-95(2018); Wagner and Pruß (2002).

The stable fluid from the melting and sublimation lines to 1273 K and 1000 MPa.
"""

GAS_CONSTANT = 461.51805
