"""Prints the first error in an executed notebook, and fails if there is one.

nbconvert's own report of a Java exception leaves out its message.
"""
import json
import re
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    cells = json.load(file)["cells"]
for cell in cells:
    for output in cell.get("outputs", []):
        if output["output_type"] == "error":
            report = "\n".join(["".join(cell["source"]), "", *output["traceback"]])
            sys.exit(re.sub(r"\x1b\[[\d;]*m", "", report))
