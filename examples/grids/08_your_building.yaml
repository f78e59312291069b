# wallkit sweep 08_your_building --grid examples/grids/08_your_building.yaml --no-figures
format_version: 1
site_zone: [2, 3]
site_soil: [B, C]
