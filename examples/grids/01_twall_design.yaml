# wallkit sweep 01_twall_design --grid examples/grids/01_twall_design.yaml --no-figures
format_version: 1
zone: [2, 3]
soil: [B, C]
