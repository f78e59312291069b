# Format version 1, as released. Every later wallkit must open this file: add new samples beside it, never edit it.
format_version: 1
name: Two walls
storeys:
  - {height_m: 4, weight_tonf: 120}
  - {count: 3, height_m: 2.5, weight_tonf: 100}
concrete: {fc_mpa: 25, law: mander, confined_law: mander}
steel: {fy_mpa: 420}
sections:
  channel:
    shape: C
    web: {length_m: 4, thickness_m: 0.25, mesh: {diameter_mm: 10, spacing_mm: 200}}
    flange: {length_m: 1.5, thickness_m: 0.25, mesh: {diameter_mm: 10, spacing_mm: 200}}
    junction: {bars: 6, diameter_mm: 18, spacing_mm: 150, hoops: {diameter_mm: 10, spacing_mm: 100}}
  barbell:
    shape: rectangles
    rectangles:
      - {x_m: 0, y_m: 0, width_m: 0.5, depth_m: 0.5}
      - {x_m: 0.15, y_m: 0.5, width_m: 0.2, depth_m: 2.5}
    bars:
      - {from_m: [0.06, 0.06], to_m: [0.44, 0.06], count: 3, diameter_mm: 22}
      - {from_m: [0.25, 0.6], to_m: [0.25, 2.7], count: 8, diameter_mm: 12}
      - {from_m: [0.25, 2.94], diameter_mm: 25}
    confined_zones:
      - {x_m: 0.04, y_m: 0.04, width_m: 0.42, depth_m: 0.42, legs_x: 3, legs_y: 3, hoops: {diameter_mm: 10, spacing_mm: 100}}
hinge_rule: {name: bilinear}
walls:
  - {name: Core, section: channel, axial_load_tonf: 200}
  - {name: 7, section: barbell, axial_load_tonf: 60, positive_push: bottom_in_compression, hinge_length_m: 1e0}
