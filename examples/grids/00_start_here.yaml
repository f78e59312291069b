# wallkit sweep 00_start_here --grid examples/grids/00_start_here.yaml --no-figures
format_version: 1
wall_length_m: [4, 6, 8]
axial_load_tonf: [200, 400]
