# wallkit sweep 03_nlth_yield_displacement --grid examples/grids/03_nlth_yield_displacement.yaml --no-figures
format_version: 1
record_scale: [0.5, 1, 1.5]
damping_pct: [2, 5]
