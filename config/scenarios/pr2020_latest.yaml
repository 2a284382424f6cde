# Does the finding still hold? The current vintage, to the end of whatever data there are.
format: 1
paper: pr2020
label: Latest data
numerics: converged
vintage: current
sample: {start: 2001Q2}
fomc_sample: {start: 2001-01-01}
leave_out: [2020]
extensions: true
