# wallkit sweep 02_pushover --grid examples/grids/02_pushover.yaml --no-figures
format_version: 1
short_wall_length_m: [4, 6, 8]
axial_load_factor: [0.5, 1]
