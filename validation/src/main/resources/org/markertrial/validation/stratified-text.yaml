# Stratified comparisons of two rates, as others have published them.
examples:
  # A SAS macro's output, quoted in the tests of the R package metalite.ae. Its limits are good to five decimals.
  - setting: Miettinen-Nurminen, three strata (metalite.ae)
    plan: &difference
      operation: analyze
      design: {type: enrichment}
      columns: {response: response, treatment: treatment, marker: marker, weights: patients, strata: stratum}
    data: |
      stratum,marker,treatment,response,patients
      1,1,0,1,16
      1,1,0,0,24
      1,1,1,1,24
      1,1,1,0,15
      2,1,0,1,16
      2,1,0,0,23
      2,1,1,1,23
      2,1,1,0,16
      3,1,0,1,17
      3,1,0,0,23
      3,1,1,1,23
      3,1,1,0,15
    figures:
      estimate: {printed: "0.1918136", column: estimate}
      lower_limit: {printed: "0.06340", column: conf_low}
      upper_limit: {printed: "0.31396", column: conf_high}
      z: {printed: "2.9216182", column: statistic}

  - setting: Miettinen-Nurminen, one stratum (metalite.ae)
    plan: *difference
    data: |
      stratum,marker,treatment,response,patients
      1,1,0,1,49
      1,1,0,0,70
      1,1,1,1,70
      1,1,1,0,46
    figures:
      estimate: {printed: "0.1916836", column: estimate}
      lower_limit: {printed: "0.06382", column: conf_low}
      upper_limit: {printed: "0.31334", column: conf_high}
      z: {printed: "2.9321948", column: statistic}

  # Newcombe's (1998) example. An analysis with no strata has Mee's interval.
  - setting: Miettinen-Nurminen, an empty cell (Newcombe)
    plan: *difference
    data: &newcombe |
      stratum,marker,treatment,response,patients
      1,1,0,1,0
      1,1,0,0,29
      1,1,1,1,5
      1,1,1,0,51
    figures:
      lower_limit: {printed: "-0.0326", column: conf_low}
      upper_limit: {printed: "0.1933", column: conf_high}

  - setting: Mee, an empty cell (Newcombe)
    plan: {<<: *difference, columns: {response: response, treatment: treatment, marker: marker, weights: patients}}
    data: *newcombe
    figures:
      lower_limit: {printed: "-0.0313", column: conf_low}
      upper_limit: {printed: "0.1926", column: conf_high}

  # The migraine example in the documentation of SAS's PROC FREQ, stratified by sex.
  - setting: Cochran-Mantel-Haenszel, the migraine example of PROC FREQ
    plan: *difference
    data: &migraine |
      stratum,marker,treatment,response,patients
      1,1,0,1,5
      1,1,0,0,20
      1,1,1,1,16
      1,1,1,0,11
      2,1,0,1,7
      2,1,0,0,19
      2,1,1,1,12
      2,1,1,0,16
    figures:
      chi_square: {printed: "8.3052", column: statistic, derived: square}

  - setting: Mantel-Haenszel odds ratio, the migraine example of PROC FREQ
    plan: {<<: *difference, measure: odds_ratio}
    data: *migraine
    figures:
      estimate: {printed: "3.3132", column: estimate}
      lower_limit: {printed: "1.4456", column: conf_low}
      upper_limit: {printed: "7.5934", column: conf_high}

  - setting: Mantel-Haenszel risk ratio, the migraine example of PROC FREQ
    plan: {<<: *difference, measure: risk_ratio}
    data: *migraine
    figures:
      estimate: {printed: "2.1636", column: estimate}
      lower_limit: {printed: "1.2336", column: conf_low}
      upper_limit: {printed: "3.7948", column: conf_high}

  # Gail and Simon's (1985) critical value does not depend on the estimates.
  - setting: Gail and Simon, two groups at 5%
    plan:
      operation: analyze_summary
      design: {type: stratified, test: qualitative}
      estimates: {scale: difference, positive: {estimate: 1, std_error: 1}, negative: {estimate: -1, std_error: 1}}
    figures:
      critical_value: {printed: "2.71", in: path, column: critical_value}
