# wallkit sweep 09_record_suite --grid examples/grids/09_record_suite.yaml --no-figures
format_version: 1
short_wall_length_m: [4, 6]
record_count: [20]
