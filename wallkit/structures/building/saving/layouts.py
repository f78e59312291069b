"""A building on centre-lines, as the keys of its file."""

from dataclasses import asdict
from itertools import groupby

from wallkit.structures.building.layout import Layout, Material
from wallkit.structures.building.saving.bars import bars_block
from wallkit.structures.building.saving.members import MemberEntries
from wallkit.structures.building.saving.values import Keys, by_range, in_unit, shortest, steel_keys, terse
from wallkit.structures.building.version2 import schema
from wallkit.structures.building.version2.names import Names
from wallkit.structures.building.version2.storeys import usual_names
from wallkit.units import MPa, g, mm


def layout_keys(layout: Layout) -> Keys:
    members = MemberEntries(layout)
    is_usual = layout.critical_storey == min(layout.basements, len(layout.storeys) - 1)
    has_several = len(members.materials) > 1
    simplifications = [
        terse(schema.SimplificationEntry, what=each.what, share=each.share, doubt=each.is_doubt, piers=list(each.piers))
        for each in layout.simplifications
    ]
    return terse(
        schema.LayoutEntry,
        storeys=_storeys(layout),
        critical_storey=None if is_usual else layout.storeys[layout.critical_storey].name,
        r=layout.r,
        r0=layout.r0,
        live_load_share=members.live_share,
        cracking=terse(schema.CrackingEntry, **asdict(layout.cracking)),
        mesh_size_m=layout.mesh_size,
        sections_only=layout.sections_only,
        simplifications=simplifications,
        materials={key: _material(key, material) for material, key in members.materials.items()},
        material=by_range(members.usual, members.usual, members.ranges) if has_several else None,
        steel=steel_keys(layout.steel),
        cover_mm=in_unit(layout.cover, mm),
        **members.by_kind(),
        bars=bars_block(layout, Names()),
    )


def _storeys(layout: Layout) -> list[Keys]:
    usual, entries = usual_names(len(layout.storeys), layout.basements), []
    rows = [(each.height, number < layout.basements, each.is_held) for number, each in enumerate(layout.storeys)]
    for (height, is_basement, is_held), run in groupby(range(len(rows)), rows.__getitem__):
        numbers = list(run)
        names = [layout.storeys[number].name for number in numbers]
        named: Keys = {"names": names} if len(names) > 1 else {"name": names[0]}
        if names == [usual[number] for number in numbers]:
            named = {"count": len(names)}
        entries.append(terse(schema.StoreysEntry, **named, height_m=height, basement=is_basement, held=is_held))
    return entries


def _material(key: str, material: Material) -> Keys:
    name, modulus = None if key == material.name else material.name, shortest(material.modulus, MPa)
    keys, density = terse(schema.MaterialEntry, name=name, poisson_ratio=material.poisson_ratio), material.unit_weight
    if material.fc is None:
        return {"modulus_mpa": modulus, "density_kg_m3": shortest(density, g)} | keys
    given = {} if material.modulus == schema.usual_modulus(material.fc) else {"ec_mpa": modulus}
    return (
        terse(schema.MaterialEntry, fc_mpa=shortest(material.fc, MPa), **given, density_kg_m3=shortest(density, g))
        | keys
    )
