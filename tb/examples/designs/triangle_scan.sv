// Scans the bounding box of a clockwise triangle with three edge functions and the top-left rule.
// The corners must hold from `start` until `done`.
module triangle_scan (
    input logic clk, clear,
    input logic [10:0] width, height,

    input  logic start,
    output logic done,
    input  logic signed [17:0] ax, ay, bx, by, cx, cy,  // s13.5

    output logic valid,
    input  logic ready,
    output logic [9:0] x, y,
    output logic [12:0] weight_b, weight_c  // Barycentric, u1.12.
);
  typedef logic signed [17:0] coord_t;

  function automatic coord_t least(coord_t a, coord_t b);
    return a < b ? a : b;
  endfunction

  function automatic coord_t most(coord_t a, coord_t b);
    return a > b ? a : b;
  endfunction

  // Twice the area between the edge from 0 to 1 and a place. It is positive inside the triangle.
  function automatic int edge_value(coord_t x0, y0, x1, y1, px, py);
    return int'(18'(x1 - x0)) * int'(18'(py - y0)) - int'(18'(y1 - y0)) * int'(18'(px - x0));
  endfunction

  // A pixel's centre on an edge belongs to the triangle if that is a left or a top edge.
  function automatic logic admits(int value, coord_t x0, y0, x1, y1);
    return value > 0 || value == 0 && (y1 < y0 || y1 == y0 && x1 > x0);
  endfunction

  coord_t first_x, first_y, last_x, last_y, at_x, at_y, px, py;
  int across_a, across_b, across_c, area;
  logic scanning, covered, advance;

  always_comb begin
    first_x = most(least(ax, least(bx, cx)) >>> 5, 0);
    first_y = most(least(ay, least(by, cy)) >>> 5, 0);
    last_x = least(most(ax, most(bx, cx)) >>> 5, 18'(width) - 1);
    last_y = least(most(ay, most(by, cy)) >>> 5, 18'(height) - 1);

    px = (at_x <<< 5) + 16;
    py = (at_y <<< 5) + 16;
    across_a = edge_value(bx, by, cx, cy, px, py);
    across_b = edge_value(cx, cy, ax, ay, px, py);
    across_c = edge_value(ax, ay, bx, by, px, py);
    area = across_a + across_b + across_c;
    covered = admits(across_a, bx, by, cx, cy) && admits(across_b, cx, cy, ax, ay) &&
        admits(across_c, ax, ay, bx, by);
  end

  assign valid = scanning && covered;
  assign advance = scanning && (ready || !covered);
  assign {x, y} = {at_x[9:0], at_y[9:0]};
  assign weight_b = 13'((across_b << 12) / area);
  assign weight_c = 13'((across_c << 12) / area);

  always_ff @(posedge clk) begin
    done <= 1'b0;
    if (clear) begin
      scanning <= 1'b0;
    end else if (start) begin
      at_x <= first_x;
      at_y <= first_y;
      if (first_x <= last_x && first_y <= last_y) scanning <= 1'b1;
      else done <= 1'b1;
    end else if (advance) begin
      at_x <= at_x == last_x ? first_x : at_x + 1;
      if (at_x == last_x) at_y <= at_y + 1;
      if (at_x == last_x && at_y == last_y) begin
        scanning <= 1'b0;
        done <= 1'b1;
      end
    end
  end
endmodule
