name: cantilever
description: The cantilever, with the tube as a Python program. Solving it runs tube.py.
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
    analysis:
      command: [python3, tube.py]
      outputs: [area, inertia]
      timeLimit: 60
    concurrency: 2
    subjectTo:
      - d/t <= 40
share: [area, inertia]
