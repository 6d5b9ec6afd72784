design: {type: stratified, test: per_group}
scenario: {type: binary, prevalence: 0.5, control: {positive: 0.1, negative: 0.5}, treated: 0.3}
