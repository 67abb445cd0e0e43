format: 1
name: every key of format 1
description: A frame, and a tube whose model is a program.
subsystems:
  frame:
    description: Sets the targets.
    variables:
      area: {lower: 10, upper: 2000, start: 300}
      target: {lower: 1e3, start: 2e5, description: The second moment.}
    parameters: {load: 100}
    responses: {mass: 7.85e-6*2000*area}
    maximize: -mass
    subjectTo:
      - load*2000^3/(3*210e3*target) <= 10
  tube:
    variables:
      d: {lower: 10, upper: 100, start: 50}
      t: {lower: 0.5, upper: 5}
    analysis:
      command: [awk, -f, tube.awk, tube.in]
      outputs: [area, inertia]
      copy: [tube.awk]
      templates: {tube.in: tube.template}
      read:
        area: {file: stdout, pattern: 'area (\S+)'}
        inertia: {file: stdout, pattern: 'inertia (\S+)'}
      timeLimit: 60
    minimize: 0
    subjectTo: d/t <= 40
    concurrency: 2
    precision: 1e-12
    retries: 1
    suppliesDerivatives: false
    requires: awk
    version: "1"
share: [area]
links:
  - [frame.target, tube.inertia]
reference:
  objective: 4.4347006
  values: {tube.d: 59.97046}
  otherMinima: []
