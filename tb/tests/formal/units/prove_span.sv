// pru_span, for any row: the chord is taken at the nearer line of the row, never too far out, and the span is
// what lies within one step more than the chord. The enumeration `chord` has the chord itself.
//
// cut: *pru_chord*/chord_o
module prove_span (
    input  logic          clk_i,
    input  pru_pkg::row_t row_i,
    output logic [1:0]    bad_operands,
    output logic [2:0]    bad_span,
    output logic          reach_a_cut_row
);

  localparam int Bits = pru_pkg::SpanBits;
  localparam int Width = pru_pkg::ChordWidth;

  pru_pkg::row_t row;
  logic visible;

  pru_span dut (.clk_i, .rst_ni(1'b1), .flush_i(1'b0), .en_i({64{1'b1}}), .row_i, .row_o(row), .visible_o(visible));

  (* hierconn *) wire [Width-1:0] \dut.u_chord.radius_i , \dut.u_chord.distance_i , \dut.chord ;

  logic [pru_pkg::OffsetWidth-1:0] dy;
  logic [23:0] x;
  logic [13:0] box_first, box_last;
  logic signed [31:0] offset, to_line, first, last;
  logic [1:0] shape;
  logic cuts;

  assign {dy, x, box_first, box_last, shape} = {row_i.dy, row_i.x, row_i.first_x, row_i.last_x, row_i.shared.style.shape};
  assign offset = $signed(dy) >>> (8 - Bits);
  assign to_line = (offset < 0 ? -offset - 1 : offset) - 2 ** Bits;
  assign first = (($signed(x) >>> (8 - Bits)) - $signed({1'b0, \dut.chord }) - 1) >>> Bits;
  assign last = (($signed(x) >>> (8 - Bits)) + $signed({1'b0, \dut.chord }) + 1) >>> Bits;
  assign cuts = (shape == 1 || shape == 2) && row_i.edges.probe == 0 && x[23] == x[22];

  assign bad_operands = {
    \dut.u_chord.radius_i != Width'((row_i.width >> (9 - Bits)) + 1),
    \dut.u_chord.distance_i != Width'(to_line < 0 ? 0 : to_line)
  };
  assign bad_span = !cuts ? '0 : {
    visible != (first <= $signed({1'b0, box_last}) && last >= $signed({1'b0, box_first})),
    visible && row.first_x != (first > $signed({1'b0, box_first}) ? first : box_first),
    visible && row.last_x != (last < $signed({1'b0, box_last}) ? last : box_last)
  };
  assign reach_a_cut_row = cuts && visible && row.first_x > box_first && row.last_x < box_last;

endmodule
