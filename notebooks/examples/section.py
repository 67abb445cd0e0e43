"""A subsystem's model as a function: variables in as a dict, outputs out as a dict."""
from math import pi


def tube(inputs):
    d, t = inputs["d"], inputs["t"]
    return {"area": pi * d * t, "inertia": pi * d**3 * t / 8}
