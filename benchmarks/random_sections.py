"""Sound sheets of every structure, from a bench model to a large dam, in any layered ground."""

from random import Random
from typing import Any

Values = dict[str, Any]


def random_sheet(structure: str, random: Random) -> Values:
    scale = 10 ** random.uniform(-1.3, 1.3)

    def metres(value: float) -> str:
        return f"{value * scale:.7g} m"

    def soil() -> Values:
        k = 10 ** random.uniform(-8, -3)
        if random.random() < 0.5:
            return {"k": f"{k} m/s"}
        return {"kh": f"{k} m/s", "kv": f"{k / 10 ** random.uniform(-0.3, 1.5)} m/s"}

    def maybe(**values: Any) -> Values:
        return values if random.random() < 0.5 else {}

    between = random.uniform
    thicknesses = [10 ** between(-0.7, 1.2) for _ in range(random.randint(1, 4))]
    whole = sum(thicknesses)
    level = between(0.5, 10)
    sheet: Values = {
        "layers": [{"thickness": metres(each), **soil()} for each in thicknesses],
        "upstream_level": metres(level),
        **maybe(downstream_level=metres(level * between(0, 0.7))),
    }
    if structure == "sheet_pile":
        sheet["pile_depth"] = metres(whole * between(0.05, 0.97))
    elif structure == "excavation":
        floor = whole * between(0.1, 0.6)
        sheet |= {"pit_depth": metres(floor), "pit_width": metres(between(1, 60))}
        sheet["pile_depth"] = metres(between(floor * 1.2, whole * 0.95))
        sheet |= maybe(upstream_level=metres(-floor * between(0, 0.8)), downstream_level=None)
    elif structure == "weir":
        width, embedment = between(2, 50), random.choice([0, whole * between(0.1, 0.4)])
        places = random.sample([0, width, width * between(0.1, 0.9)], random.randint(0, 3))
        sheet |= {"base_width": metres(width), "embedment": metres(embedment)}
        sheet["cutoffs"] = [
            {"x": metres(x), "depth": metres(between(embedment + whole * 0.1, whole * 0.95))}
            for x in places
        ]
        leaky = maybe(blanket_thickness=metres(level * between(0.1, 0.5)), blanket_k="1e-8 m/s")
        sheet |= maybe(blanket_length=metres(between(1, 80)), **leaky)
    elif structure == "retaining_wall":
        height = whole * between(0.2, 0.8)
        sheet |= {"height": metres(height), "base_width": metres(height * between(0.2, 1))}
        sheet["upstream_level"] = metres(-height * random.choice([0, between(0, 0.4)]))
        sheet["downstream_level"] = metres(height * random.choice([0, between(0, 0.4)]))
        sheet |= maybe(embedment=metres(whole * between(0.1, 0.15)))
        if random.random() < 0.3:
            sheet |= {"embedment": None, "base_width": None}
            sheet["layers"] = [{"thickness": metres(height), **soil()}]
    elif structure == "drain_pipe":
        diameter = whole * between(0.11, 0.2)
        sheet |= {"pipe_diameter": metres(diameter), "downstream_level": None}
        sheet["pipe_depth"] = metres(whole * between(0.15, 0.85))
        sheet |= maybe(pipe_spacing=metres(diameter * between(2, 100)))
    else:
        height, crest = level * between(1.02, 1.4), level * between(0.1, 0.8)
        up, down = (random.choice([0, between(0.5, 4), between(1.5, 3)]) for _ in range(2))
        sheet |= {"height": metres(height), "crest_width": metres(crest), **soil()}
        sheet |= {"upstream_slope": up, "downstream_slope": down} | maybe(layers=[])
        base = (crest + 2 * height * min(up, down)) * between(0.2, 0.7)
        shell = float((sheet.get("k") or sheet["kv"]).split()[0])
        sheet |= maybe(
            core_k=f"{shell / 10 ** between(0, 4)} m/s",
            core_top_width=metres(crest * between(0.3, 1)),
            core_base_width=metres(base),
            **(maybe(core_depth=metres(whole * between(0.1, 0.9))) if sheet["layers"] else {}),
        )
        room = height * down + (crest - base) / 2
        rock = maybe(drain_height=metres(level * between(0.1, 0.5)))
        sheet |= maybe(drain_length=metres(room * between(0.15, 0.9)), **rock)
    is_needed = structure in ("excavation", "retaining_wall", "drain_pipe")
    if sheet["layers"] and "pipe_spacing" not in sheet and (is_needed or random.random() < 0.3):
        sheet["source_distance"] = metres(10 ** between(0.5, 2.3))
    return {"kind": "seepage", "structure": structure, **sheet}
