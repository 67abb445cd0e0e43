name: cantilever
description: A frame sets targets for a section, and a round tube answers them (N, mm, kg).
subsystems:
  frame:
    variables:
      area: {lower: 10, upper: 2000, start: 300}
      inertia: {lower: 1e3, upper: 1e7, start: 2e5}
    parameters: {load: 100, length: 2000}
    minimize: 7.85e-6*length*area
    subjectTo:
      - load*length^3/(3*210e3*inertia) <= 10
  tube:
    variables:
      d: {lower: 10, upper: 100, start: 50}
      t: {lower: 0.5, upper: 5, start: 2}
    responses:
      area: pi*d*t
      inertia: pi*d^3*t/8
    subjectTo:
      - d/t <= 40
share: [area, inertia]
