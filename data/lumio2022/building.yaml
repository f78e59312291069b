# The T-wall building of Lumio (2022) as its chapter 4 models it: half of the symmetric plan, pushed along the webs.
# "Assumed" marks each input that the thesis does not print. The format is described in docs/building-files.md.
format_version: 1
name: Lumio (2022), half of the T-wall building

storeys:  # Section 3.1, and half of Table 3.4's weights.
  - {count: 11, height_m: 2.6, weight_tonf: 910.7}
  - {height_m: 2.6, weight_tonf: 870.2}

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

# Tables 3.2 and 3.11. Assumed: the cover, and the hoops, which are 12 mm at 90 mm: enough for
# ACI 318-19's 0.09 fc/fy both ways. The steel ratios of Table 3.11 fix the number of curtains.
sections:
  short_t:
    shape: T
    cover_mm: 50
    web:
      length_m: 6.15
      thickness_m: 0.5
      mesh: {diameter_mm: 10, spacing_mm: 150, curtains: 3}
      boundary: {bars: 21, diameter_mm: 28, spacing_mm: 200, curtains: 3, hoops: {diameter_mm: 12, spacing_mm: 90}}
    flange:
      length_m: 8.0
      thickness_m: 0.3
      mesh: {diameter_mm: 10, spacing_mm: 150}
      boundary: {bars: 32, diameter_mm: 16, spacing_mm: 150, hoops: {diameter_mm: 12, spacing_mm: 90}}
    junction: {bars: 12, diameter_mm: 22, spacing_mm: 200}
  long_t:
    shape: T
    cover_mm: 50
    web:
      length_m: 12.15
      thickness_m: 0.5
      mesh: {diameter_mm: 10, spacing_mm: 150, curtains: 3}
      boundary: {bars: 30, diameter_mm: 28, spacing_mm: 200, curtains: 3, hoops: {diameter_mm: 12, spacing_mm: 90}}
    flange:
      length_m: 8.0
      thickness_m: 0.3
      mesh: {diameter_mm: 10, spacing_mm: 150}
      boundary: {bars: 44, diameter_mm: 16, spacing_mm: 150, hoops: {diameter_mm: 12, spacing_mm: 90}}
    junction: {bars: 22, diameter_mm: 22, spacing_mm: 200}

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

# Axial loads from Table B.1, and senses from section 4.2. Chapter 4 measures l_w to the flange's centre-line, and
# the base hinge is half of it. The upper hinge is inferred, not printed: see docs/reproduction.md.
# Assumed: the shear area, left at its default of 5/6 of the web.
walls:
  - {name: P5, section: short_t, axial_load_tonf: 1310.4, positive_push: flange_in_tension,
     length_m: 6, upper_hinge_length_m: 1.0, given_hinge: P5}
  - {name: P6, section: long_t, axial_load_tonf: 2160, positive_push: flange_in_tension,
     length_m: 12, upper_hinge_length_m: 1.0, given_hinge: P6}
  - {name: P7, section: long_t, axial_load_tonf: 2450.7, positive_push: flange_in_tension,
     length_m: 12, upper_hinge_length_m: 1.0, given_hinge: P7}
  - {name: P11, section: short_t, axial_load_tonf: 1310.4, positive_push: flange_in_compression,
     length_m: 6, upper_hinge_length_m: 1.0, given_hinge: P5}
  - {name: P12, section: long_t, axial_load_tonf: 2160, positive_push: flange_in_compression,
     length_m: 12, upper_hinge_length_m: 1.0, given_hinge: P6}
  - {name: P13, section: long_t, axial_load_tonf: 2450.7, positive_push: flange_in_compression,
     length_m: 12, upper_hinge_length_m: 1.0, given_hinge: P7}
