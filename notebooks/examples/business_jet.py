"""GEMSEO's four disciplines, as they are: each executes a dict of arrays and returns one."""
from gemseo.problems.mdo.sobieski import disciplines

structure = disciplines.SobieskiStructure().execute
aerodynamics = disciplines.SobieskiAerodynamics().execute
propulsion = disciplines.SobieskiPropulsion().execute
mission = disciplines.SobieskiMission().execute
