"""A subsystem's model as a program: variables in as JSON, outputs out as JSON."""
import json
import math
import sys

tube = json.load(sys.stdin)
d, t = tube["d"], tube["t"]
json.dump({"area": math.pi * d * t, "inertia": math.pi * d**3 * t / 8}, sys.stdout)
