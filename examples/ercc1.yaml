# The ERCC1 lung cancer trial, as Zang, Liu and Yuan (2016) re-plan it.
design: {type: strategy, p_unguided: 0.5}
scenario:
  type: binary
  prevalence: 0.58
  control: {positive: 0.33, negative: 0.47}
  treated: {positive: 0.53, negative: 0.23}
