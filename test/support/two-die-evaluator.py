"""Judges an answer to a case of the ICCAD 2022 contest's problem B by the contest's rules. Prints JSON."""

import gzip
import json
import sys
from collections import defaultdict


def lines_of(path):
    with (gzip.open if path.endswith(".gz") else open)(path, "rt") as file:
        return [line.split() for line in file if line.strip()]


techs, facts, masters, nets = {}, {}, {}, {}
for key, *rest in lines_of(sys.argv[1]):
    if key == "Tech":
        tech = techs[rest[0]] = {}
    elif key == "LibCell":
        cell = tech[rest[0]] = {"w": int(rest[1]), "h": int(rest[2]), "pins": {}}
    elif key == "Pin" and len(rest) == 3:
        cell["pins"][rest[0]] = (int(rest[1]), int(rest[2]))
    elif key == "Inst":
        masters[rest[0]] = rest[1]
    elif key == "Net":
        net = nets[rest[0]] = []
    elif key == "Pin":
        net.append(rest[0].rsplit("/", 1))
    else:
        facts[key] = rest

faults, places, terminals = [], {}, {}
for key, *rest in lines_of(sys.argv[2]):
    if key.endswith("DiePlacement"):
        die = key[: -len("DiePlacement")]
    elif key in ("Inst", "Terminal"):
        table, known = (places, masters) if key == "Inst" else (terminals, nets)
        if rest[0] in table or rest[0] not in known:
            faults.append(f"{rest[0]} is unknown or repeated")
        else:
            table[rest[0]] = (die, int(rest[1]), int(rest[2]))
faults += [f"{name} is not placed" for name in masters if name not in places]


def cell_of(name):
    return techs[facts[places[name][0] + "DieTech"][0]][masters[name]]


left, low, right, high = map(int, facts["DieSize"])
for die in ("Top", "Bottom"):
    x0, y0, length, height, count = map(int, facts[die + "DieRows"])
    rows, area = defaultdict(list), 0
    for name, (own, x, y) in places.items():
        if own != die:
            continue
        cell = cell_of(name)
        area += cell["w"] * cell["h"]
        rows[y].append((x, x + cell["w"], name))
        if (y - y0) % height or y < y0 or y + cell["h"] > y0 + count * height or x < x0 or x + cell["w"] > x0 + length:
            faults.append(f"{name} is off the rows")
    for row in rows.values():
        row.sort()
        faults += [f"{a[2]} overlaps {b[2]}" for a, b in zip(row, row[1:]) if a[1] > b[0]]
    if 100 * area > float(facts[die + "DieMaxUtil"][0]) * (right - left) * (high - low):
        faults.append(f"the {die.lower()} die is over its utilization")

(width, height), spacing = map(int, facts["TerminalSize"]), int(facts["TerminalSpacing"][0])
squares = defaultdict(list)
for name, (_, x, y) in terminals.items():
    if min(x - left, right - x) - width / 2 < spacing or min(y - low, high - y) - height / 2 < spacing:
        faults.append(f"the terminal of {name} is too near the edge")
    column, row = x // (width + spacing), y // (height + spacing)
    near = [other for i in (-1, 0, 1) for j in (-1, 0, 1) for other in squares[column + i, row + j]]
    if any(abs(x - a) < width + spacing and abs(y - b) < height + spacing for a, b in near):
        faults.append(f"the terminal of {name} is too near another")
    squares[column, row].append((x, y))

wirelength = 0
for name, pins in nets.items():
    parts = defaultdict(list)
    for instance, pin in pins:
        if instance in places:
            (die, x, y), (dx, dy) = places[instance], cell_of(instance)["pins"][pin]
            parts[die].append((x + dx, y + dy))
    if (len(parts) == 2) != (name in terminals):
        faults.append(f"{name} lacks its terminal, or needs none")
    for points in parts.values():
        xs, ys = zip(*points, *([terminals[name][1:]] if name in terminals else []))
        wirelength += max(xs) - min(xs) + max(ys) - min(ys)

print(json.dumps({"wirelength": wirelength, "terminals": len(terminals), "faults": faults}))
