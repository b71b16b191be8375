// pru_area, for any quad, room and caps: a corner's value is the rectangle if it is inside the disc or on an
// axis, and else the quarter less two caps; a pixel's coverage is the rounded sum of four. The product
// dx dy may be anything.
//
// cut: *pru_mul/product_o
module prove_area #(
    localparam int Cap = pru_pkg::CapWidth
) (
    input  logic               clk_i,
    input  logic signed [16:0] dx_i,
    input  logic signed [16:0] dy_i,
    input  logic signed [22:0] room_i,
    input  logic [    Cap-1:0] quarter_i,
    input  logic [  3*Cap-1:0] column_caps_i,
    input  logic [  3*Cap-1:0] row_caps_i,
    output logic               bad_operands,
    output logic [        8:0] bad_sides,
    output logic [        8:0] bad_corners,
    output logic [        3:0] bad_pixels,
    output logic [        3:0] bad_coverages,
    output logic               reach_a_pixel_on_the_rim
);

  logic [3:0] pixels;
  logic [31:0] coverages;

  pru_area dut (
      .clk_i, .en_i(3'b111), .dx_i, .dy_i, .room_i, .quarter_i, .column_caps_i, .row_caps_i, .pixels_o(pixels),
      .coverages_o(coverages));

  (* hierconn *) wire [16:0] \dut.u_product.a_i , \dut.u_product.b_i , \dut.product ;
  (* hierconn *) wire [8:0] \dut.rectangles_q ;
  (* hierconn *) wire [16:0] \dut.corners[0] , \dut.corners[1] , \dut.corners[2] , \dut.corners[3] , \dut.corners[4] ;
  (* hierconn *) wire [16:0] \dut.corners[5] , \dut.corners[6] , \dut.corners[7] , \dut.corners[8] ;

  logic [9*17-1:0] corners;  // Modulo 2, with 16 fraction bits.
  logic [8:0] is_inside;
  logic is_near;

  assign corners = {
    \dut.corners[8] , \dut.corners[7] , \dut.corners[6] , \dut.corners[5] , \dut.corners[4] , \dut.corners[3] ,
    \dut.corners[2] , \dut.corners[1] , \dut.corners[0] 
  };
  // What pru_room gives, for a quad of a disc's box.
  assign is_near = room_i[22] == room_i[21] && dx_i >= -130 * 256 && dx_i <= 130 * 256 && dy_i >= -130 * 256 && dy_i <= 130 * 256;
  assign bad_operands = {\dut.u_product.a_i , \dut.u_product.b_i } != {dx_i, dy_i};

  function automatic logic signed [23:0] times(input int step, input logic signed [23:0] offset);
    times = step == 0 ? 0 : step < 0 ? -offset : offset;
  endfunction

  for (genvar c = 0; c < 9; c++) begin : g_corner
    localparam int I = c % 3 - 1, J = c / 3 - 1;
    logic signed [17:0] x, y;
    logic [16:0] rectangle, cut;

    assign x = dx_i + 256 * I;
    assign y = dy_i + 256 * J;
    // (dx + I)^2 = dx^2 + 2 I dx + I^2. Offsets have 8 fraction bits, and a room has 11.
    assign is_inside[c] = room_i - (2048 * J * J + times(J, 16 * dy_i)) - (2048 * I * I + times(I, 16 * dx_i)) >= 0;
    assign rectangle = \dut.product + 256 * (times(J, dx_i) + times(I, dy_i) + 256 * I * J);
    assign cut = (quarter_i - column_caps_i[c%3*Cap+:Cap] - row_caps_i[c/3*Cap+:Cap]) << (17 - Cap);
    assign bad_sides[c] = is_near && \dut.rectangles_q [c] != (is_inside[c] || x == 0 || y == 0);
    assign bad_corners[c] = corners[17*c+:17] != (\dut.rectangles_q [c] ? rectangle : x[17] != y[17] ? -cut : cut);
  end

  for (genvar p = 0; p < 4; p++) begin : g_pixel
    localparam int C = 3 * (p / 2) + p % 2;
    logic [16:0] area;
    logic [24:0] held;
    logic on_axis;

    assign area = corners[17*(C+4)+:17] - corners[17*(C+3)+:17] - corners[17*(C+1)+:17] + corners[17*C+:17];
    assign held = area >= 3 * 2 ** 15 ? 0 : area > 2 ** 16 ? 2 ** 16 : area;
    assign on_axis = (g_corner[C].x < 0 && g_corner[C+4].x >= 0) || (g_corner[C].y < 0 && g_corner[C+4].y >= 0);
    assign bad_coverages[p] = coverages[8*p+:8] != (256 * held - held + 2 ** 15) >> 16;
    assign bad_pixels[p] = is_near && pixels[p] != (on_axis || is_inside[C+:2] != 0 || is_inside[C+3+:2] != 0);
  end

  assign reach_a_pixel_on_the_rim = is_near && is_inside == 1 && coverages[7:0] == 100;

endmodule
