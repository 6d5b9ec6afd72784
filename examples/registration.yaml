# Two experimental arms and a shared control, with non-inferiority before superiority, at three analyses.
format_version: 1
design:
  type: graph
  bands: [low, middle, high]
  arms: {control: 1, mono: 1, combo: 1}
  randomization: {type: permuted_blocks, size: 6, by: [marker]}
  monitoring:
    looks:
      - {time: 18}
      - {events: {mono_os_high: 140}, follow_up: 6}
      - {events: {combo_os_all: 440}, max_time: 54}
    efficacy_at: [2, 3]
    inefficacy: [-0.5, null]
  hypotheses:
    mono_os_high: {arm: mono, endpoint: os, bands: [high]}
    mono_os_not_worse: {arm: mono, endpoint: os, margin: 1.2}
    combo_os_all: {arm: combo, endpoint: os}
    combo_response: {arm: combo, endpoint: response, at: [2]}
  alphas: {mono_os_high: 0.0125, combo_os_all: 0.0125}
  transitions:
    mono_os_high: {mono_os_not_worse: 1}
    mono_os_not_worse: {combo_os_all: 1}
    combo_os_all: {combo_response: 1}
    combo_response: {mono_os_high: 1}
scenario:
  type: bands
  share: {low: 0.2, middle: 0.3, high: 0.5}
  accrual_rate: 40
  time_unit: month
  endpoints:
    os:
      type: survival
      control_median: 10
      hazard_ratio: {by_arm: {mono: {low: 1, middle: 0.85, high: 0.6}, combo: 0.7}}
    response: {type: binary, control: 0.3, treated: {by_arm: {mono: 0.3, combo: 0.45}}, delay: 4}
n: 825
