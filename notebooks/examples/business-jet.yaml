name: business jet
description: Sobieski's supersonic jet of the longest range. It needs "pip install gemseo".
subsystems:
  structure:
    variables:
      x_shared:                 # thickness ratio, altitude, Mach number, aspect ratio, sweep, area
        lower: [0.01, 30000, 1.4, 2.5, 40, 500]
        upper: [0.09, 60000, 1.8, 8.5, 70, 1500]
        start: [0.05, 45000, 1.6, 5.5, 55, 1000]
      x_1: {lower: [0.1, 0.75], upper: [0.4, 1.25], start: [0.25, 1]}
      y_21: {size: 1, start: 50607}                 # these couplings close loops, so need starts
      y_31: {size: 1, start: 6354}
    analysis: {python: business_jet.py:structure, outputs: [{y_12: 2}, {y_14: 2}, {g_1: 7}]}
    subjectTo: [g_1 <= 0]
  aerodynamics:
    variables: {x_2: {size: 1, lower: 0.75, upper: 1.25}, y_32: {size: 1, start: 0.5028}}
    inputs: [x_shared, y_12]
    analysis: {python: business_jet.py:aerodynamics, outputs: [{y_21: 1}, {y_23: 1}, {y_24: 1}, g_2]}
    subjectTo:
      - g_2 <= 0
      - x_shared[0] <= 0.0625   # g_2 implies it, but is flat beyond it and shows no way back
  propulsion:
    variables: {x_3: {size: 1, lower: 0.1, upper: 1, start: 0.5}}
    inputs: [x_shared, y_23]
    analysis: {python: business_jet.py:propulsion, outputs: [{y_31: 1}, {y_32: 1}, {y_34: 1}, {g_3: 4}]}
    subjectTo: [g_3 <= 0]
  mission:
    inputs: [x_shared, y_14, y_24, y_34]
    analysis: {python: business_jet.py:mission, outputs: [y_4]}
    maximize: log(y_4)          # y_4 is the range in nautical miles: a product, which log makes a sum
shareAll: true
