// pru_coords or pru_coords_table, for any offset and scale: the offset times the scale, cut where the
// manual's bound takes it to be. The enumeration `reciprocal` has the scale of every width.
//
// cut: *pru_mul/product_o
module prove_scaling #(
    localparam int Width = pru_pkg::CoordWidth,
    localparam int Mantissa = pru_pkg::MantissaWidth
) (
    input  logic                                   clk_i,
    input  logic signed [pru_pkg::OffsetWidth-1:0] offset_i,
    input  logic        [            Mantissa-1:0] mantissa_i,
    input  logic        [ pru_pkg::ShiftWidth-1:0] shift_i,
    input  logic                                   flip_i,
    output logic                                   bad_operands,
    output logic        [               Width-1:0] bad_first,
    output logic        [               Width-1:0] bad_second,
    output logic                                   reach_a_quarter
);

  logic [Width-1:0] first, second;

`ifdef CoordsByTable
  localparam int Piece = (Mantissa + 2) / 3;

  pru_coords_table dut (
      .clk_i, .en_i(2'b11), .offset_i, .scale_i({mantissa_i, shift_i}), .flip_i, .coords_o({second, first}));

  (* hierconn *) wire [Width-1:0] \dut.biased ;
  logic signed [79:0] offset, to_first;
  logic [63:0] product, step;

  assign offset = offset_i;
  // A shift of 0 is for a width from 2^11 up.
  assign to_first = flip_i ? 128 - offset : offset - 128;
  assign step = 80'(mantissa_i) << shift_i << 16 >> (11 + Mantissa - 1);
  assign product = pru_pkg::cut_product(\dut.biased , mantissa_i, Piece, Mantissa - 1 - Piece);
  // No quad of a square is 1,030 pixels from its centre.
  assign bad_operands = offset > -1030 * 256 && offset < 1030 * 256 &&
      \dut.biased != Width'((to_first <<< shift_i >>> (11 + 8 - 16)) + 2 ** (Width - 1));
  assign bad_first = first ^ (2 ** 15 + ((product - (64'(mantissa_i) << (Width - 1 + Piece) >> (Mantissa - 1))) >> Piece));
  assign bad_second = second ^ (flip_i ? first - step : first + step);
`else
  localparam int ProductWidth = pru_pkg::OffsetWidth + pru_pkg::ReciprocalBits + 1;

  pru_coords dut (.clk_i, .en_i(2'b11), .offset_i, .scale_i({mantissa_i, shift_i}), .flip_i, .coords_o({second, first}));

  (* hierconn *) wire [ProductWidth-1:0] \dut.product ;
  (* hierconn *) wire [pru_pkg::OffsetWidth-1:0] \dut.u_product.a_i ;
  (* hierconn *) wire [Mantissa-1:0] \dut.u_product.b_i ;

  function automatic logic [Width-1:0] coordinate(input logic signed [ProductWidth-1:0] scaled);
    logic signed [63:0] ratio;
    ratio = scaled >>> (8 + pru_pkg::ReciprocalBits - 16) >>> shift_i;
    coordinate = flip_i ? 2 ** 15 - ratio : 2 ** 15 + ratio;
  endfunction

  assign bad_operands = {\dut.u_product.a_i , \dut.u_product.b_i } != {offset_i, mantissa_i};
  assign bad_first = first ^ coordinate(\dut.product - 128 * mantissa_i);
  assign bad_second = second ^ coordinate(\dut.product + 128 * mantissa_i);
`endif

  assign reach_a_quarter = first == 2 ** 14;

endmodule
