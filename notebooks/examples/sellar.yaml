subsystems:   # two analyses that feed each other, from Sellar, Batill and Renaud (1996)
  first:
    variables:
      z: {lower: [-10, 0], upper: 10, start: [5, 2]}
      x: {lower: 0, upper: 10, start: 1}
    inputs: [y2]
    responses: {y1: "z[0]^2 + z[1] + x - 0.2*y2"}
    minimize: x^2 + z[1] + y1 + exp(-y2)
    subjectTo: [y1 >= 3.16]
  second:
    variables: {y1: {lower: 0.001, start: 1}}
    inputs: [z]
    responses: {y2: sqrt(y1) + sum(z)}
    subjectTo: [y2 <= 24]
shareAll: true
