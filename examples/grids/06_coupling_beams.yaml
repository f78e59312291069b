# wallkit sweep 06_coupling_beams --grid examples/grids/06_coupling_beams.yaml --no-figures
format_version: 1
span_m: [1.4, 1.8, 2.2]
base: [pinned, fixed]
bars: [designed]
