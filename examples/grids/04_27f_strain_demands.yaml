# wallkit sweep 04_27f_strain_demands --grid examples/grids/04_27f_strain_demands.yaml --no-figures
format_version: 1
end_steel_pct: [1, 2, 3]
concrete_law: [mander, kent_park]
