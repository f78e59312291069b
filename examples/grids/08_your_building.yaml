# wallkit sweep 08_your_building --grid examples/grids/08_your_building.yaml --no-figures
format_version: 1
record_scale: [0.5, 1, 1.5]
