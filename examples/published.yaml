# Invented subgroup hazard ratios with their 95% intervals, as an auditor would copy them from a paper.
design: {type: mast}
estimates:
  positive: [0.62, 0.45, 0.85]
  negative: [0.95, 0.75, 1.20]
