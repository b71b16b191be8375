// Square points, as Vulkan draws them, a pixel a clock. It has one bug, which the tutorial finds.
module squares (
    input wire clk,
    input wire rst,

    input  wire               in_valid,
    output wire               in_ready,
    input  wire signed [11:0] in_x,      // s8.4
    input  wire signed [11:0] in_y,      // s8.4
    input  wire        [ 8:0] in_size,   // u5.4, which the driver holds to 1 to 16

    output wire       out_valid,
    input  wire       out_ready,
    output wire [5:0] out_x,      // The screen is 64 x 64.
    output wire [5:0] out_y
);

  // In 32nds of a pixel.
  wire signed [13:0] half = {5'b0, in_size[8:1], 1'b0};

  // The first pixel whose centre is at or beyond an edge.
  function automatic signed [8:0] pixel_at(input signed [11:0] centre, input signed [13:0] offset);
    pixel_at = 9'((14'(centre) * 2 + offset + 15) >>> 5);
  endfunction

  reg busy;
  reg signed [8:0] x, y, left, right, top;
  wire on_screen = x[8:6] == 0 && y[8:6] == 0;

  assign in_ready = !busy;
  assign out_valid = busy && on_screen;
  assign out_x = x[5:0];
  assign out_y = y[5:0];

  always @(posedge clk) begin
    if (rst) busy <= 1'b0;
    else if (!busy) begin
      busy <= in_valid;
      {x, left} <= {2{pixel_at(in_x, -half)}};
      y <= pixel_at(in_y, -half);
      right <= pixel_at(in_x, half) - 9'd1;
      top <= pixel_at(in_y, half) - 9'd1;
    end else if (out_ready || !on_screen) begin
      x <= x == right ? left : x + 9'd1;
      if (x == right) y <= y + 9'd1;
      if (x == right && y == top) busy <= 1'b0;
    end
  end

endmodule
