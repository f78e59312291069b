# wallkit sweep 10_laboratory_tests --grid examples/grids/10_laboratory_tests.yaml --no-figures
format_version: 1
axial_load_kn: [378, 1000]
hoop_spacing_mm: [50, 150]
