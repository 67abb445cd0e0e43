name: box cantilever
description: CalculiX gives the deflection. Solving it runs ccx, from Debian's calculix-ccx.
subsystems:
  stiffness:
    variables: &section
      w: {lower: 20, upper: 100, start: 50}
      h: {lower: 20, upper: 100, start: 50}
      t: {lower: 0.5, upper: 5, start: 2}
    analysis:
      command: [ccx, -i, job]
      outputs: [deflection]
      templates: {job.inp: beam.inp}
      read:
        deflection: {file: job.dat, pattern: '^ +9 +\S+ +\S+ +(\S+)'}
      timeLimit: 60
    precision: 1e-6
    concurrency: 2
    subjectTo: [deflection <= 10]
  workshop:
    variables: *section
    minimize: 7.85e-6*2000*(w*h - (w - 2*t)*(h - 2*t))
    subjectTo: [h/t <= 40, h/w <= 2]
share: [w, h, t]
