# The T-wall building of Lumio (2022). "Assumed" marks each input that the thesis does not print.
# The format is described in docs/cantilever-files.md.
format_version: 1
name: Lumio (2022), T-wall building

storeys:  # Section 3.1 and Table 3.3.
  - {count: 11, height_m: 2.6, dead_load_kgf_m2: 100, live_load_kgf_m2: 250}
  - {height_m: 2.6, dead_load_kgf_m2: 100, live_load_kgf_m2: 100}
plan: {length_x_m: 72, length_y_m: 30, slab_thickness_m: 0.15}  # Section 3.1 and Table 3.2.
site: {zone: 3, soil: C, category: II}  # Table 3.6.

# Table 3.1. The thesis computes in kgf/cm2, so these are its 300, 261540, 4200, 6300 and 2.1e6, converted.
concrete:
  fc_mpa: 29.42
  ec_mpa: 25648
  poisson_ratio: 0.2  # Assumed.
  law: kent_park
  confined_law: saatcioglu_razvi
steel:
  fy_mpa: 411.88
  fu_mpa: 617.82
  es_mpa: 205940
  hardening_strain: 0.01  # Assumed, as usual for this grade.
  ultimate_strain: 0.09  # Assumed, likewise.

strain_limits: {concrete: 0.008, steel: 0.03}  # Section 4.1.

# Tables 3.2 and 3.11, with the horizontal bars of Table 3.15's capacity design. Assumed: the cover, and the hoops,
# which are 12 mm at 90 mm: enough for ACI 318-19's 0.09 fc/fy both ways. Table 3.11's ratios fix the curtains.
sections:
  P5:
    shape: T
    cover_mm: 50
    web:
      length_m: 6.15
      thickness_m: 0.5
      mesh: {diameter_mm: 10, spacing_mm: 150, curtains: 3}
      boundary: {bars: 21, diameter_mm: 28, spacing_mm: 200, curtains: 3, hoops: {diameter_mm: 12, spacing_mm: 90}}
      horizontal: {diameter_mm: 12, spacing_mm: 100, curtains: 3}
    flange:
      length_m: 8.0
      thickness_m: 0.3
      mesh: {diameter_mm: 10, spacing_mm: 150}
      boundary: {bars: 32, diameter_mm: 16, spacing_mm: 150, hoops: {diameter_mm: 12, spacing_mm: 90}}
      horizontal: {diameter_mm: 8, spacing_mm: 100}
    junction: {bars: 12, diameter_mm: 22, spacing_mm: 200}
  P6: &long_t
    shape: T
    cover_mm: 50
    web: &long_web
      length_m: 12.15
      thickness_m: 0.5
      mesh: {diameter_mm: 10, spacing_mm: 150, curtains: 3}
      boundary: {bars: 30, diameter_mm: 28, spacing_mm: 200, curtains: 3, hoops: {diameter_mm: 12, spacing_mm: 90}}
      horizontal: {diameter_mm: 16, spacing_mm: 140, curtains: 3}
    flange: &long_flange
      length_m: 8.0
      thickness_m: 0.3
      mesh: {diameter_mm: 10, spacing_mm: 150}
      boundary: {bars: 44, diameter_mm: 16, spacing_mm: 150, hoops: {diameter_mm: 12, spacing_mm: 90}}
      horizontal: {diameter_mm: 10, spacing_mm: 150}
    junction: {bars: 22, diameter_mm: 22, spacing_mm: 200}
  P7:
    <<: *long_t
    web: {<<: *long_web, horizontal: {diameter_mm: 16, spacing_mm: 150, curtains: 3}}
    flange: {<<: *long_flange, horizontal: {diameter_mm: 10, spacing_mm: 100}}
  corner:  # The thesis does not design these. Assumed: the bars that `design_wall` picks.
    shape: rectangular
    web:
      length_m: 8.0
      thickness_m: 0.4
      mesh: {diameter_mm: 8, spacing_mm: 100}
      boundary: {bars: 18, diameter_mm: 28, spacing_mm: 200, curtains: 3, hoops: {diameter_mm: 12, spacing_mm: 100}}
      horizontal: {diameter_mm: 10, spacing_mm: 125}

hinge_rule:
  name: sina
  closing_moment_ratio: 0.7  # Section 4.1.
  closing_curvature_ratio: 0.75  # Assumed.
  unloading_exponent: 0.5  # Assumed.

# Tables 4.2 and 4.3, with the yield curvatures of Table 4.1 and the capacities of Table 4.16.
given_hinges:
  P5:
    flange_in_compression:
      {cracking_moment_tonf_m: 2052, yield_moment_tonf_m: 5626, cracked_stiffness_ratio: 0.18,
       post_yield_ratio_pct: 0.76, yield_curvature_per_m: 5.08e-4, ultimate_curvature_per_m: 5.11e-3}
    flange_in_tension:
      {cracking_moment_tonf_m: 3830, yield_moment_tonf_m: 9114, cracked_stiffness_ratio: 0.22,
       post_yield_ratio_pct: 0.76, yield_curvature_per_m: 6.34e-4, ultimate_curvature_per_m: 5.40e-3}
  P6:
    flange_in_compression:
      {cracking_moment_tonf_m: 7688, yield_moment_tonf_m: 19933, cracked_stiffness_ratio: 0.18,
       post_yield_ratio_pct: 0.73, yield_curvature_per_m: 2.58e-4, ultimate_curvature_per_m: 2.56e-3}
    flange_in_tension:
      {cracking_moment_tonf_m: 11297, yield_moment_tonf_m: 27087, cracked_stiffness_ratio: 0.18,
       post_yield_ratio_pct: 0.73, yield_curvature_per_m: 3.44e-4, ultimate_curvature_per_m: 3.07e-3}
  P7:
    flange_in_compression:
      {cracking_moment_tonf_m: 8168, yield_moment_tonf_m: 20782, cracked_stiffness_ratio: 0.19,
       post_yield_ratio_pct: 0.74, yield_curvature_per_m: 2.57e-4, ultimate_curvature_per_m: 2.56e-3}
    flange_in_tension:
      {cracking_moment_tonf_m: 12167, yield_moment_tonf_m: 28297, cracked_stiffness_ratio: 0.18,
       post_yield_ratio_pct: 0.74, yield_curvature_per_m: 3.51e-4, ultimate_curvature_per_m: 3.11e-3}

# Assumed: the plan, which survives only as a picture. It is doubly symmetric, with the webs 12 m apart, the flanges
# on either side of a corridor, and the rectangular walls along x. So is the shear area: 5/6 of the web, or flange.
# The tributary areas are inferred from Table B.1, whose axial loads chapter 4 uses. That chapter measures l_w to the
# flange's centre-line, and its base hinge is half of it. The upper hinge is inferred: see docs/studies/lumio2022.md.
walls:
  - {name: P1, section: corner, x_m: 0, y_m: 29.8, rotation_deg: 270}
  - {name: P2, section: corner, x_m: 64, y_m: 29.8, rotation_deg: 270}
  - {name: P3, section: corner, x_m: 0, y_m: 0.2, rotation_deg: 270}
  - {name: P4, section: corner, x_m: 64, y_m: 0.2, rotation_deg: 270}
  - &P5 {name: P5, section: P5, x_m: 6, y_m: 24, rotation_deg: 180, tributary_area_m2: 104,
         axial_load_tonf: 1310.4, length_m: 6, upper_hinge_length_m: 1.0, given_hinge: P5}
  - &P6 {name: P6, section: P6, x_m: 18, y_m: 30, rotation_deg: 180, tributary_area_m2: 176,
         axial_load_tonf: 2160, length_m: 12, upper_hinge_length_m: 1.0, given_hinge: P6}
  - &P7 {name: P7, section: P7, x_m: 30, y_m: 30, rotation_deg: 180, tributary_area_m2: 210,
         axial_load_tonf: 2450.7, length_m: 12, upper_hinge_length_m: 1.0, given_hinge: P7}
  - {<<: *P7, name: P8, x_m: 42, y_m: 30, rotation_deg: 180}
  - {<<: *P6, name: P9, x_m: 54, y_m: 30, rotation_deg: 180}
  - {<<: *P5, name: P10, x_m: 66, y_m: 24, rotation_deg: 180}
  - {<<: *P5, name: P11, x_m: 6, y_m: 6, rotation_deg: 0}
  - {<<: *P6, name: P12, x_m: 18, y_m: 0, rotation_deg: 0}
  - {<<: *P7, name: P13, x_m: 30, y_m: 0, rotation_deg: 0}
  - {<<: *P7, name: P14, x_m: 42, y_m: 0, rotation_deg: 0}
  - {<<: *P6, name: P15, x_m: 54, y_m: 0, rotation_deg: 0}
  - {<<: *P5, name: P16, x_m: 66, y_m: 6, rotation_deg: 0}
