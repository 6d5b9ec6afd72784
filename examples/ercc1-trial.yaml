# The ERCC1 trial as it was run: the unguided arm had the standard treatment and no assay.
design: {type: strategy, unguided: standard, marker_measured: guided}
columns: {response: response, treatment: treatment, marker: marker, strategy: strategy, weights: patients}
