# wallkit sweep 07_nsr10_steel_quantities --grid examples/grids/07_nsr10_steel_quantities.yaml --no-figures
format_version: 1
soil: [B, C, D, E]
walls: [[2, 7, 12]]
