// pru_room gives the largest number of its format that is below r^2 - dx^2 - dy^2, clamped to half of its
// range. The enumeration `pairs` has the sum of the two squares.
//
// cut: *pru_mul_self/sum_o
module prove_room #(
    localparam int Width = pru_pkg::DiscOffsetWidth
) (
    input  logic                              clk_i,
    input  logic signed [          Width-1:0] dx_i,
    input  logic signed [          Width-1:0] dy_i,
    input  logic [2*pru_pkg::RadiusWidth-2:0] square_i,
    output logic [                       2:0] bad_room,
    output logic                              reach_the_outline
);

  localparam int Most = 2 ** (pru_pkg::RoomWidth - 2);

  logic signed [pru_pkg::RoomWidth-1:0] room;

  pru_room dut (.clk_i, .en_i({64{1'b1}}), .dx_i, .dy_i, .square_i, .room_o(room));

  (* hierconn *) wire [2*Width-3:0] \dut.u_squares.values_i ;
  (* hierconn *) wire [2*Width-2:0] \dut.u_squares.sum_o ;

  logic signed [47:0] exact, below;

  assign exact = square_i - ({15'b0, \dut.u_squares.sum_o } << 2 * (pru_pkg::GridBits - pru_pkg::SubpixelBits));
  assign below = (exact - 1) >>> (2 * pru_pkg::GridBits - pru_pkg::RoomBits);

  // No quad of a disc's box is as far away as the most negative offset.
  assign bad_room = {
    dx_i != -(2 ** (Width - 1)) && \dut.u_squares.values_i [0+:Width-1] != (dx_i < 0 ? -(32'(dx_i)) : 32'(dx_i)),
    dy_i != -(2 ** (Width - 1)) && \dut.u_squares.values_i [Width-1+:Width-1] != (dy_i < 0 ? -(32'(dy_i)) : 32'(dy_i)),
    room != (below >= Most ? Most - 1 : below < -Most ? -Most : below)
  };
  assign reach_the_outline = exact == 0;

endmodule
