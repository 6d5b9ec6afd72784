# Every correction of a released result. CHANGELOG.md describes them under the same names, and docs/audit.md
# ("Adding a correction") describes the keys.
conditions:
  - &binary '(recorded.measure=risk_difference|scenario.type=binary)'
  - &overall 'design.(type=mast|procedure=(fallback|positive_then_overall|overall_and_positive|overall)|test=common_effect)'
  - &separately 'design.(type=(mast|subgroup)|test=per_group)'
  - &failed 'recorded.account.warnings.code=trials_not_analysed'
  - &monitored 'design.monitoring.looks=.*'
  - &by_default '!method=(formula|moments|simulation)'
fields:
  - &overall_analysed '(rows\[overall]|effects\[overall]|path|working).*|effects|rows\[\w+]\.rejected'
  - &chances 'rows\[\w+]\.(probability|std_error|power|false_positive.*)|failures.*|warnings\.trials_not_analysed'
  - &false_positives 'rows\[\w+]\.false_positive.*'

corrections:
  - name: exact_reading
    release: 0.2.0
    reason: >-
      The data were misread: values that differ in case or in how a number is written were merged, a level "NA" was
      dropped, a status was decoded after filtering, labels were ignored, or a point that may mark thousands was taken
      for a decimal mark.
    # It is recognised by the digest of the data, and not by the request.
    cases: [{touches: []}]

  - name: mantel_haenszel
    release: 0.2.0
    reason: >-
      The binary test of all patients weighted the marker groups by their variances, so a group with few responders
      outvoted the other. It is now the Cochran-Mantel-Haenszel test.
    cases:
      - {touches: [operation=analyze, *binary, *overall], fields: *overall_analysed}
      - {touches: ['!operation=(analyze|boundaries)', *binary, *overall], fields: *chances}
      - touches: ['!operation=(analyze|boundaries)', *binary, *overall]
        fields: '(rows\[(overall|\d+)]|cells|working|surface|design\.p_).*'

  - name: uninformative_group
    release: 0.2.0
    reason: >-
      The test of all patients failed when one marker group had no event, or an empty arm. Such a group now adds
      nothing to the test, as in any stratified test.
    cases:
      - {touches: [operation=analyze, *overall, 'recorded.account.statements=There is no overall estimate.*'], fields: *overall_analysed}
      - {touches: [operation=analyze, 'design.unavailable=(include|correct)', 'columns.covariates=.*'], fields: *overall_analysed}
      - {touches: [*overall, *failed], fields: *chances}
      - {touches: [operation=compare, *overall], fields: *false_positives}
      - {touches: [*overall], fields: 'warnings\.small_cell'}

  - name: lost_claims
    release: 0.2.0
    reason: >-
      A simulated trial lost every claim if one of its tests could not be computed, as in a small group with no event.
      The other tests now stand.
    cases:
      - {touches: [*separately, *failed], fields: *chances}
      - {touches: [operation=compare, *separately], fields: *false_positives}
      - touches: [operation=size, method=simulation, 'design.procedure=(sequential|parallel|positive_then_overall)',
                  now.account.warnings.code=trials_not_analysed]
        fields: '(rows|cells|working).*'

  - name: aliased_covariate
    release: 0.2.0
    reason: >-
      A marker group had no estimate if a covariate was constant in it, or a combination of the others. That covariate
      is now dropped from the group's model.
    cases:
      - touches: ['recorded.account.statements=.*because a covariate is constant within strata.*']
        fields: 'rows\[\w+]\.(estimate|conf_low|conf_high|statistic|p_value)|(effects|working|coefficients).*|warnings\.(small_cell|infinite_estimate)'

  - name: failure_warning
    release: 0.2.0
    reason: A size by simulation did not say that some of its trials could not be analysed.
    cases:
      - {touches: [operation=size], fields: 'warnings\.trials_not_analysed'}

  - name: planned_looks
    release: 0.2.0
    reason: >-
      A look without `earlier` was tested as if no look had come before it, against too low a boundary. The planned
      looks are now assumed.
    cases:
      - {touches: ['look.planned.*', '!look.earlier.*'], as_released: {look: {first: true}}}

  - name: group_information
    release: 0.2.0
    reason: >-
      With a survival scenario, boundaries were printed at the planned fractions, but simulated and applied at each
      group's own information. They are now printed there too.
    cases:
      - touches: [operation=boundaries, design.type=mast, scenario.type=survival]
        fields: 'rows\[(positive|negative)]\.(information|z|p_value|alpha_spent|effect|inefficacy_.*)'

  - name: binary_boundaries
    release: 0.2.0
    reason: >-
      A binary trial's boundaries were put on the effect scale with the scenario's standard error, which is not the one
      that the test has at the boundary.
    cases:
      - {touches: [operation=boundaries, scenario.type=binary], fields: 'rows\[\w+]\.(effect|inefficacy_.*)'}

  - name: level_warning
    release: 0.2.0
    reason: The test may not hold its level here, and there was no warning of that.
    cases:
      - {touches: [now.account.warnings.code=level_inflated], fields: 'warnings\.level_inflated'}

  - name: harm_warning
    release: 0.2.0
    reason: A claim covers a group whose own data contradict it, and there was no warning of that.
    cases:
      - {touches: [now.account.warnings.code=harm], fields: 'warnings\.harm'}

  - name: ignored_looks
    release: 0.2.0
    reason: >-
      A size, power or worst case by formula left out the design's interim looks, as did the chance of a false claim in
      negatives. They now allow for them.
    cases:
      - touches: ['operation=(size|power|compare|worst_case)', *monitored, '!recorded.rows.n_low=.*']
        as_released: {method: formula, design: {monitoring: null}}
        fields: 'warnings\.adaptation_ignored|rows\[\w+]\.false_positive.*'
      - {touches: [*monitored], fields: 'warnings\.negative_claim_uncontrolled'}

  - name: formula_check
    release: 0.2.0
    reason: >-
      The formula is more than 1.5 points from the true power here, so the default method now uses moments or
      simulation.
    cases:
      - touches: ['operation=(size|power|compare)', *by_default, 'now.rows.method=(moments|simulation)']
        as_released: {method: formula}
      - touches: ['operation=(size|power)', *by_default]
        retires: 'adaptation_ignored|non_proportional_hazards'

  - name: formula_warning
    release: 0.2.0
    reason: >-
      The check of the formula skipped large trials and some designs, and was too short to be sure. It now covers all
      of them.
    cases:
      - {touches: ['operation=(size|power|optimize)'], fields: 'warnings\.rough_formula'}

  - name: sized_test
    release: 0.2.0
    reason: >-
      A size by simulation powered another test than the formula's: any route to the claim in positives, or only one of
      two groups. Both methods now power the same test.
    cases:
      - touches: [operation=size, method=simulation, 'design.(type=mast|procedure=(fallback|overall_and_positive)|test=per_group)']
        fields: '(rows|cells|working).*'

  - name: enrolment
    release: 0.2.0
    reason: >-
      Given events and no `n`, many simulated trials enrolled too few patients ever to reach the events, and made no
      claim. Each now enrols enough.
    cases:
      - {touches: [operation=simulate, '!n=.*', *failed], fields: *chances}
      - {touches: [operation=simulate, '!n=.*', *failed], fields: '(averages|stops).*'}

  - name: strategy_null
    release: 0.2.0
    reason: >-
      With `marginal_effect`, the false-positive rate was simulated with no effect at all, which is not that test's
      null hypothesis.
    cases:
      - {touches: [operation=compare, 'design.marginal_effect=.*'], fields: 'rows\[strategy]\.false_positive.*'}

  - name: binary_rounding
    release: 0.2.0
    reason: >-
      Binary score and likelihood-ratio tests lost digits in large groups, above all where nearly everyone responded.
    cases:
      - touches: ['operation=(analyze|simulate)', *binary]
        fields: '.*\.(statistic|p_value|conf_low|conf_high)|working.*'
        within: 1e-5
