name: mast
description: A wind turbine on a mast of six tubes, 2 m each. Lengths are in m, and forces in N.
parameters: {budget: 260, wind: 9}
subsystems:
  rotor:
    variables:
      radius: {lower: 0.5, upper: 4, start: 1.5}
      ratio: {lower: 2, upper: 10, start: 5}          # the tip's speed over the wind's
    tables:
      cp: {file: rotor.csv, x: ratio, y: power}
      ct: {file: rotor.csv, x: ratio, y: thrust}
    responses:
      power: 0.6*pi*radius^2*wind^3*cp(ratio)
      thrust: 0.6*pi*radius^2*(2*wind)^2*ct(ratio)    # in a gust
      mass: 15 + 4*radius^3
  mast:
    inputs: [thrust]
    variables:
      d: {size: 6, lower: 0.06, upper: 0.5, start: 0.2}
    parameters: {arm: [12, 10, 8, 6, 4, 2], wall: 0.004}
    responses:
      stress: thrust*arm/(pi/4*d^2*wall)
      steel: sum(7850*2*pi*d*wall)
    subjectTo:
      - max(stress) <= 200e6
      - 0.8 <= d[1:]/d[:-1] <= 1
shareAll: true
maximize: rotor.power
subjectTo: [rotor.mass + mast.steel <= budget]
