// pru_fade, for any size and float32 threshold: the width is at least the threshold, and the division
// gets both at the threshold's exponent. The enumeration `ratio` has all that follows from those two.
//
// cut: *pru_setting*/word_o *pru_limit*/limit_o
module prove_fade #(
    localparam int Width = pru_pkg::SizeWidth
) (
    input  logic             clk_i,
    input  logic             disc_i,
    input  logic [Width-1:0] derived_i,
    output logic [      2:0] bad_operands,
    output logic             reach_a_fading_point
);

  localparam int Bits = pru_pkg::FadeRatioBits + 3;
  localparam int Lowest = 126 + Bits - pru_pkg::SizeFracBits - 32;  // Any lower exponent saturates too.

  logic [Width-1:0] width;

  pru_fade dut (
      .clk_i, .rst_ni(1'b1), .en_i({64{1'b1}}), .fading_en_i({64{1'b1}}), .write_i(1'b0), .write_index_i('0),
      .write_data_i('0), .state_i('0), .disc_i, .derived_i, .width_o(width));

  (* hierconn *) wire [31:0] \dut.threshold ;
  (* hierconn *) wire [Width:0] \dut.fine_threshold ;
  (* hierconn *) wire [Bits-1:0] \dut.dividend , \dut.divisor_q ;

  logic [31:0] threshold, largest, least;
  logic [63:0] scaled;
  logic positive;

  assign threshold = \dut.threshold ;
  assign positive = !threshold[31] && threshold[30:23] != 0 && threshold[30:0] <= 31'h7f80_0000;
  assign scaled = {derived_i, 32'b0} >> (threshold[30:23] > Lowest ? threshold[30:23] - Lowest : 0);
  assign largest = (disc_i ? pru_pkg::MaxDiscSize : pru_pkg::MaxSize) << pru_pkg::SizeFracBits;
  assign least = (\dut.fine_threshold + 1) >> 1 < largest ? (\dut.fine_threshold + 1) >> 1 : largest;

  assign bad_operands = {
    width != (derived_i > least ? derived_i : least),
    \dut.divisor_q != (positive ? {1'b1, threshold[22-:Bits-1]} : 0),
    \dut.dividend != (scaled >> Bits != 0 ? 2 ** Bits - 1 : scaled)
  };
  assign reach_a_fading_point = \dut.dividend == 5 && \dut.divisor_q > 5;

endmodule
