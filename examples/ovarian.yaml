# Eng (2014): the treatment helps marker-positive patients as much as it harms the negatives.
scenario:
  type: binary
  prevalence: 0.5
  control: {positive: 0.1, negative: 0.5}
  treated: {positive: 0.3, negative: 0.3}
seed: 2014
