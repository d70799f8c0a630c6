"""For KLayout: fails unless the GDSII file at `path` has one top cell, and every cell placed in it has its shapes."""
import pya

layout = pya.Layout()
layout.read(path)
placed = [layout.cell(index) for index in layout.top_cell().each_child_cell()]
hollow = [cell.name for cell in placed if cell.is_ghost_cell() or cell.is_empty()]
if hollow or not placed:
    raise RuntimeError(f"cells without a layout: {hollow}")
