// Aliased points of OpenGL 1.x, in Verilog-2001, as a small display controller would draw them.
// It visits all n x n pixels of a point, one a clock, from the top row down and to and fro, and
// writes those that pass the scissor test. The framebuffer never makes it wait.
`define DOTS_LARGEST 5'd12

module dots (
    clk, rst,
    last_col, last_row, point_size, scissor_on, scissor_x, scissor_y, scissor_w, scissor_h,
    strobe, busy, x, y, z, rgb,
    write, col, row, depth, pixel
);
  input clk;
  input rst;  // Synchronous.

  input [8:0] last_col, last_row;  // The framebuffer's width and height, less one.
  input [6:0] point_size;  // u5.2
  input scissor_on;
  input [9:0] scissor_x, scissor_y, scissor_w, scissor_h;

  input strobe;  // It is ignored while busy.
  output busy;
  input signed [12:0] x, y;  // s11.2
  input [15:0] z;
  input [15:0] rgb;  // 5:6:5

  output write;
  output [8:0] col, row;
  output [15:0] depth, pixel;

  reg busy;
  reg [15:0] depth, pixel;
  reg signed [11:0] at_x, at_y;
  reg [3:0] steps_left, rows_left;
  reg leftward;

  // The size goes to the nearest whole number, and a half goes down.
  wire [5:0] rounded = {1'b0, point_size[6:2]} + {5'd0, &point_size[1:0]};
  reg [4:0] n;
  always @(*) begin
    if (rounded == 6'd0) n = 5'd1;
    else if (rounded > {1'b0, `DOTS_LARGEST}) n = `DOTS_LARGEST;
    else n = rounded[4:0];
  end
  wire [3:0] steps = n[3:0] - 4'd1;

  // An odd point is centred on the pixel that holds the vertex, an even one on the nearest corner.
  function signed [11:0] lowest;
    input [11:0] halves;  // The position, s11.1.
    input [4:0] width;
    reg [11:0] middle;
    begin
      middle = {halves[11], halves[11:1]};
      if (!width[0] && halves[0]) middle = middle + 12'd1;
      lowest = middle - {8'd0, width[4:1]};
    end
  endfunction

  function between;
    input signed [11:0] at;
    input [9:0] first;
    input [9:0] count;
    between = at >= $signed({2'b00, first}) && at < $signed({2'b00, first} + {2'b00, count});
  endfunction

  always @(posedge clk) begin
    if (rst) begin
      busy <= 1'b0;
    end else if (!busy) begin
      busy <= strobe;
      at_x <= lowest(x[12:1], n);
      at_y <= lowest(y[12:1], n) + {8'd0, steps};
      steps_left <= steps;
      rows_left <= steps;
      leftward <= 1'b0;
      depth <= z;
      pixel <= rgb;
    end else if (steps_left != 4'd0) begin
      at_x <= leftward ? at_x - 12'd1 : at_x + 12'd1;
      steps_left <= steps_left - 4'd1;
    end else begin
      busy <= rows_left != 4'd0;
      at_y <= at_y - 12'd1;
      steps_left <= steps;
      rows_left <= rows_left - 4'd1;
      leftward <= ~leftward;
    end
  end

  // As an unsigned number, a negative coordinate is too large.
  wire on_screen = $unsigned(at_x) <= {3'd0, last_col} && $unsigned(at_y) <= {3'd0, last_row};
  wire in_scissor = between(at_x, scissor_x, scissor_w) && between(at_y, scissor_y, scissor_h);

  assign write = busy && on_screen && (in_scissor || !scissor_on);
  assign col = at_x[8:0], row = at_y[8:0];

  wire unused_quarters = x[0] ^ y[0];
endmodule
