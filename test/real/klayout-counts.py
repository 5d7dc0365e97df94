# Reads a DEF with KLayout alone. Counts its components, and those among them whose master it found nothing of.
import json
import re

import pya

options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files = lef_paths.split(",")
config.read_lef_with_def = False
config.macro_resolution_mode = 1
config.instance_property_name = "name"
with open(def_path, encoding="latin-1") as file:
    config.dbu = 1 / int(re.search(r"UNITS\s+DISTANCE\s+MICRONS\s+(\d+)", file.read())[1])
options.lefdef_config = config
layout = pya.Layout()
layout.read(def_path, options)
components = [instance for cell in layout.top_cells() for instance in cell.each_inst() if instance.property("name")]
print(json.dumps({"components": len(components), "empty": sum(instance.cell.is_empty() for instance in components)}))
