# A made-up tower of flats in Santiago, to copy and edit. All the keys are in docs/building-files.md.
format_version: 2
name: Torre Los Maitenes

storeys:  # From the lowest up. They are named -2, -1, 1, 2 and so on, and `3..8` is a range of them.
  - {count: 2, height_m: 2.9, basement: true}
  - {height_m: 3.2}
  - {count: 17, height_m: 2.52}
critical_storey: 1  # The walls yield at its foot.
site: {zone: 2, soil: B, category: II}
r: 7
r0: 11
cracking: {walls: 1, slabs: 0.25, beams: 0.35, columns: 0.7}

materials: {G35: {fc_mpa: 35}, G30: {fc_mpa: 30}, G25: {fc_mpa: 25}}
material: {..6: G35, 7..12: G30, 13..: G25}  # For every member that names none.
steel: {fy_mpa: 420, fu_mpa: 630}

walls:  # On their centre-lines. The sides of a wall that turns are Core.1, Core.2 and so on.
  - {name: Basement, storeys: ..-1, line_m: [[-5, -5], [35, -5], [35, 21], [-5, 21]], closed: true, thickness_m: 0.3}
  - name: Core  # Around the lifts and the stair.
    line_m: [[12, 9], [18, 9], [18, 14], [12, 14]]
    closed: true
    thickness_m: &thinning {..6: 0.3, 7..12: 0.25, 13..: 0.2}  # &name here, and *name below, repeats a value.
    openings:  # at_m is from the start of the side. What is left over each becomes a lintel, such as Core.1/L1.
      - {side: 1, at_m: 2.2, width_m: 1.6, height_m: &door {..-1: 2.4, 1: 2.7, 2..: 2.02}}
      - {side: 3, at_m: 2.2, width_m: 1.6, height_m: *door}
  - {name: Spine, line_m: [[15, 1], [15, 7]], thickness_m: &thick {..6: 0.35, 7..12: 0.25, 13..: 0.2}}
  - {name: Hall, line_m: [[12.5, 7], [17.5, 7]], thickness_m: *thinning}

parts:  # Drawn once, and placed once for each copy. The copies of the wall End are End-W and End-E.
  Wing:
    copies: [{name: W}, {name: E, mirror_x_m: 15}]
    walls:
      - name: End  # With the corridor's tall window.
        line_m: [[0, 4.5], [0, 11.5]]
        thickness_m: *thinning
        openings: [{at_m: 2.6, width_m: 1.8, sill_m: 0.2, height_m: {..-1: 2.45, 1: 2.75, 2..: 2.05}}]
      - name: South  # It steps back over storey 14.
        line_m: {..14: [[7, 1], [7, 7]], 15..: [[7, 3], [7, 7]]}
        thickness_m: *thick
      - {name: SouthT, line_m: [[4.5, 7], [9.5, 7]], thickness_m: *thinning}
      - {name: North, line_m: [[7.5, 15], [7.5, 9], [4.5, 9]], thickness_m: *thick}
      - {name: Splay, line_m: [[0, 14], [3.464, 16]], thickness_m: *thinning}  # At 30 degrees.
      - {name: Front, line_m: [[0, 0], [4, 0]], thickness_m: *thinning}
      - {name: Bay, line_m: [[9.5, 0], [12.5, 0]], thickness_m: *thinning}
      - {name: Back, line_m: [[8.5, 16], [11.5, 16]], thickness_m: *thinning}
    beams:
      - {name: Edge, line_m: [[4, 0], [9.5, 0]], width_m: 0.2, depth_m: 0.45}
  Parking:  # Three alike, C-1 to C-3 and V-1 to V-3.
    copies: [{}, {shift_m: [10, 0]}, {shift_m: [20, 0]}]
    columns:
      - {name: C, storeys: ..-1, at_m: [5, 18], width_m: 0.4, depth_m: 0.4}
    beams:
      - {name: V, storeys: ..-1, line_m: [[5, 18], [5, 21]], width_m: 0.3, depth_m: 0.5, pinned: end}

slabs:  # Two points are a rectangle's opposite corners. The loads are besides the slab's own weight.
  - {storeys: ..-1, outline_m: [[-5, -5], [35, 21]], holes_m: &shafts [[[12, 11], [14.5, 14]], [[15.5, 11], [18, 14]]],
     thickness_m: 0.2, dead_load_kgf_m2: 150, live_load_kgf_m2: 500}
  - {storeys: 1.., outline_m: [[0, 0], [30, 0], [30, 14], [26.536, 16], [3.464, 16], [0, 14]], holes_m: *shafts,
     thickness_m: 0.15, dead_load_kgf_m2: 200, live_load_kgf_m2: {..17: 200, 18: 100}}
  - {storeys: 1..17, outline_m: [[0, 7], [30, 9]],  # The corridor. A later slab takes the place of an earlier one.
     thickness_m: 0.15, dead_load_kgf_m2: 150, live_load_kgf_m2: 400}
loads:
  - {storeys: 18, line_m: [[12, 11], [12, 14]], dead_load_tonf: 12}  # The lifts' machines.

bars:  # From `wallkit check --design`. A mesh is curtains x ø @ spacing; an end is bars x ø @ spacing + hoops.
  Basement: {mesh: 2x12@150, horizontal: 2x10@200, junction: 4x12@200}
  Core.1: {mesh: {..-1: 2x10@150, 1..4: 2x10@200, 5..6: 2x12@125, 7..16: 2x12@150, 17..: 2x12@125},
     horizontal: {..6: 2x12@150, 7..: 2x10@150}, boundary: {..-1: 21x22@150/3+10@70, 1..4: 18x25@150/3+10@70,
     5..6: 8x16@200+8@120, 7..8: 10x16@200+8@120, 9..12: 8x16@200+8@120, 13..16: 8x16@250+8@120, 17..: 4x12@250},
     junction: {..12: 4x12@200, 13..: 4x12@250}}
  Core.2, Core.4: {mesh: {..6: 2x10@200, 7..8: 2x10@250, 9..16: 2x10@200, 17..: 2x10@250},
     horizontal: {..4: 2x10@150, 5..8: 2x10@200, 9..16: 2x10@250, 17..: 2x8@200},
     junction: {..4: 8x18@200+8@100, 5..12: 4x12@200, 13..: 4x12@250}}
  Core.3: {mesh: {..-1: 2x10@150, 1..4: 2x10@200, 5..6: 2x12@150, 7..12: 2x10@150, 13..: 2x10@200},
     horizontal: {..-1: 2x12@150, 1..6: 2x10@200, 7..16: 2x10@250, 17..: 2x8@200}, boundary: {..-1: 21x22@150/3+10@70,
     1..4: 21x25@150/3+10@70, 5..8: 10x16@200+8@120, 9..12: 8x16@200+8@120, 13..16: 8x16@250+8@120, 17..: 4x12@250},
     junction: {..12: 4x12@200, 13..: 4x12@250}}
  Spine: {mesh: {..6: 2x10@150, 7..12: 2x10@250, 13..: 2x8@200},
     horizontal: {..6: 2x10@150, 7..12: 2x10@250, 13..: 2x8@200},
     boundary: {..-1: 36x18@175/3+12@90, 1..4: 33x18@175/3+12@90, 5..12: 4x12@200, 13..: 4x12@250},
     junction: {..4: 10x18@200+8@100, 5..12: 4x12@200, 13..: 4x12@250}}
  SouthT, Hall: {mesh: {..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     horizontal: {..-1: 2x16@150, 1..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     boundary: {..-1: 39x16@150/3+10@70, 1..4: 36x16@150/3+10@70, 5..12: 4x12@200, 13..: 4x12@250}}
  End: {mesh: {..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     horizontal: {..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200}, boundary: {..-1: 15x18@150/3+10@70,
     1..4: 12x18@150/3+10@70, 5..12: 4x12@200, 13..16: 4x12@250, 17..: 4x16@250+8@120},
     longitudinal: {..1: 2x18, 2..6: 2x22, 7..8: 3x16, 9..11: 2x22, 12: 3x16, 13..17: 2x18, 18: 2x12},
     stirrups: {..1: 8@90, 2..6: 10@100, 7..8: 8@80, 9..11: 10@100, 12: 8@80, 13..17: 8@100, 18: 8@50}}
  South: {mesh: {..6: 2x10@150, 7..12: 2x10@250, 13..16: 2x12@150, 17..: 2x8@200},
     horizontal: {..-1: 2x12@125, 1..6: 2x10@150, 7..8: 2x10@200, 9..12: 2x10@250, 13..16: 2x12@150, 17..: 2x8@200},
     boundary: {..-1: 36x18@175/3+12@90, 1..4: 33x18@175/3+12@90, 5..12: 4x12@200, 13..16: 12x12@250, 17..: 4x12@250},
     junction: {..4: 10x18@200+8@100, 5..12: 4x12@200, 13..: 4x12@250}}
  North.1: {mesh: {..6: 2x10@150, 7..16: 2x10@250, 17..: 2x8@200},
     horizontal: {..-1: 2x12@125, 1..6: 2x10@150, 7..12: 2x10@250, 13..: 2x8@200},
     boundary: {..-1: 27x18@175/3+12@90, 1..4: 24x18@175/3+12@90, 5..12: 4x12@200, 13..: 4x12@250},
     junction: {..4: 10x18@200+8@100, 5..12: 4x12@200, 13..: 4x12@250}}
  North.2: {mesh: {..6: 2x10@150, 7..12: 2x10@250, 13..: 2x8@200},
     horizontal: {..-1: 2x12@100, 1..6: 2x10@150, 7..12: 2x10@250, 13..: 2x8@200},
     boundary: {..-1: 33x16@175/3+12@90, 1..4: 30x16@175/3+12@90, 5..12: 4x12@200, 13..: 4x12@250},
     junction: {..12: 4x12@200, 13..: 4x12@250}}
  Splay: {mesh: {..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     horizontal: {..-1: 2x12@150, 1..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     boundary: {..4: 6x18@200+8@100, 5..12: 4x12@200, 13..16: 4x12@250, 17..: 4x16@250+8@120}}
  Front: {mesh: {..-1: 2x12@150, 1..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     horizontal: {..-1: 2x16@150, 1..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200}, boundary: {..-1: 15x18@150/3+10@70,
     1..4: 6x18@200+8@100, 5..12: 4x12@200, 13..16: 4x12@250, 17..: 4x16@250+8@120}}
  Bay: {mesh: {..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     horizontal: {..-1: 2x12@100, 1..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200}, boundary: {..-1: 12x16@150/3+10@70,
     1..4: 6x16@200+8@90, 5..12: 4x12@200, 13..16: 4x12@250, 17..: 4x16@250+8@120}}
  Back: {mesh: {..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     horizontal: {..-1: 2x10@150, 1..6: 2x10@200, 7..12: 2x10@250, 13..: 2x8@200},
     boundary: {..-1: 6x16@200+8@90, 1..4: 4x16@200+8@90, 5..12: 4x12@200, 13..: 4x12@250}}
  Edge: {longitudinal: {..-1: 3x12, 1..6: 2x16, 7..12: 2x18, 13..: 3x16},
     stirrups: {..-1: 8@70, 1..6: 8@90, 7..12: 8@100, 13..: 8@90}}
  Core.1/L1: {longitudinal: {..-1: 2x18, 1..: 2x12}, stirrups: {..-1: 10@100, 1..12: 16@140, 13..: 16@130},
     diagonal: {1..6: 4x28, 7..8: 4x25, 9..12: 4x28, 13..: 4x25}}
  Core.3/L1: {longitudinal: {..-1: 2x18, 1..6: 2x28, 7..12: 2x25, 13..: 2x12},
     stirrups: {..-1: 10@100, 1..6: 16@110, 7..12: 12@110, 13..: 16@90}, diagonal: {13..: 6x16}}
