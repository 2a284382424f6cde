# The scenario behind paper.tex. Copy it to config/scenarios/, and run `snakemake --cores 8 habit_paper`.
format: 1
paper: own_model
calibration: config/models/sticky_wages.yaml
scenario_note: false
sample: {start: 2001Q2, end: 2019Q2}
fomc_sample: {start: 2001-01-01, end: 2019-03-31}
estimate:
  parameters:
    stderr.demand: {bounds: [0.0005, 0.01]}
    stderr.phillips_curve: {bounds: [0.0003, 0.004]}
    stderr.long_term_policy: {bounds: [0.0002, 0.002]}
    preferences.delta: {bounds: [0.15, 1]}
  moments:
    output_gap_volatility: data
    inflation_change_volatility: data
    equity_volatility: data
    equity_premium: data
    breakeven_volatility: data
    breakeven_beta: data
  starts: 3
variants:
  Estimated: {}
  Hawkish: {gamma_pi: 2.5}
  Bond wedge: {bond_wedge: residual}
news:
  short_term_policy: {moves: funds_rate, bp: 4}
  long_term_policy: {moves: nominal_yield_40q, bp: 3}
regressors: [funds, breakeven]
show:
  series: [output_gap, inflation, funds_rate]
labels:
  phillips_curve: Cost push
