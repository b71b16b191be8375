triangle_scan.sv
triangles.sv
