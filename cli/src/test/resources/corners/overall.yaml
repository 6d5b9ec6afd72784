design: {type: subgroup, procedure: overall}
scenario: {type: binary, prevalence: 0.2, control: {positive: 0.2, negative: 0.0025}, treated: {positive: 0.4, negative: 0.0025}}
columns: {response: response, treatment: treatment, marker: marker, weights: patients}
