# After installing the package: pkgdown::build_site("r-bridge/markertrial", install = FALSE)
destination: site
template:
  bootstrap: 5

reference:
- title: Designs
  desc: What you do.
  contents:
  - design_strategy
  - design_mast
  - design_graph
  - design_adaptive_enrichment
  - design_threshold
- title: Tests, randomisation, looks and data cuts
  contents:
  - modestly_weighted
  - permuted_blocks
  - monitoring_plan
  - resize_rule
  - cut_at
- title: Scenarios
  desc: What you assume.
  contents:
  - scenario_binary
  - scenario_bands
  - prognostic_factor
  - scenario_grid
  - scenario_prior
- title: Planning
  contents:
  - trial_size
  - compare_designs
  - optimize_design
  - worst_case_error
- title: Analysis
  contents:
  - analyze_trial
  - analyze_summary
  - interim_look
  - trial_status
- title: Working with results
  contents:
  - markertrial_result
  - markertrial_figures
  - markertrial_model
  - markertrial_update
- title: Reports and audit
  contents:
  - write_report
  - write_audit
  - validate_published

articles:
- title: Planning
  navbar: Planning
  contents:
  - choosing-a-design
  - uncertainty
  - survival-mast
  - nested-populations
  - adaptive-enrichment
- title: Analysis and audit
  navbar: Analysis and audit
  contents:
  - adam-analysis
  - trial-in-progress
  - finding-a-cutoff
  - auditing
