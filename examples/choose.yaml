# Does the marker predict who benefits? Three designs that test this, at a power of 80%.
scenario:
  type: binary
  prevalence: 0.4
  control: 0.3
  treated: {positive: 0.6, negative: 0.3}
designs:
  - {type: stratified}
  - {type: strategy}
  - {type: strategy, marker_measured: guided}
design_names: [stratified, strategy, strategy with half assayed]
seed: 1
