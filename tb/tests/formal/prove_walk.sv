// pru_walk gives each quad of a row's span once, from left to right, with exactly the pixels that
// lie in the span and in the row's mask, and with its offset from the centre. The widths are the real ones.
module prove_walk (
    input logic          clk_i,
    input logic          rst_ni,
    input logic          flush_i,
    input logic          en_i,
    input pru_pkg::row_t row_i
);

  localparam int PixelWidth = pru_pkg::PixelWidth;

  pru_pkg::row_t row_q;
  pru_pkg::place_t place;
  pru_pkg::geometry_t geometry;
  pru_pkg::turn_t turn;
  logic last, walked_q;
  logic [PixelWidth:0] quads_q, column, column_q;  // The row's quads so far; the next; the latest.

  pru_walk dut (
      .clk_i, .rst_ni, .flush_i, .en_i, .row_i, .last_o(last), .place_o(place), .geometry_o(geometry), .turn_o(turn));

  assign column = (row_i.first_x >> 1) + quads_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {walked_q, quads_q} <= '0;
    else if (flush_i) {walked_q, quads_q} <= '0;
    else if (en_i) {walked_q, quads_q} <= {1'b1, last ? {(PixelWidth + 1) {1'b0}} : quads_q + 1'b1};
  end

  always_ff @(posedge clk_i) if (en_i) {row_q, column_q} <= {row_i, column};

  // The span is not empty, and a row stays until its last quad is taken: prove_row_steps,
  // prove_rows and prove_unit show both.
  initial assume (!rst_ni);
  always_comb assume (row_i.first_x <= row_i.last_x && (quads_q == 0 || row_i == row_q));

  logic [1:0] columns;
  for (genvar i = 0; i < 2; i++) begin : g_column
    assign columns[i] = 2 * column_q + i >= row_q.first_x && 2 * column_q + i <= row_q.last_x;
  end

  always_comb begin
    in_bounds : assert (column <= row_i.last_x >> 1);
    ends_with_the_span : assert (last == (column == row_i.last_x >> 1));
    if (walked_q) begin
      quads_in_order :
      assert (place.quad_x == column_q && {place.shared, place.quad_y} == {row_q.shared, row_q.quad_y});
      right_pixels :
      assert (place.pixels == {columns & {2{row_q.row_mask[1]}}, columns & {2{row_q.row_mask[0]}}});
      right_geometry :
      assert (geometry == {pru_pkg::OffsetWidth'({column_q, 1'b1, {pru_pkg::SubpixelBits{1'b0}}} - row_q.x),
                           row_q.dy, row_q.width, row_q.scale, row_q.shared.style});
      right_turn : assert (turn == {column_q == row_q.first_x >> 1, column_q == row_q.last_x >> 1, row_q.edges});
      right_of_the_screen : cover (&place.quad_x && place.pixels == 4'b0101 && !en_i);
    end
    three_quads : cover (en_i && last && quads_q == 2);
  end

`ifdef LEMMAS
  (* hierconn *) wire \dut.first_o ;

  always_comb begin
    assert (\dut.first_o == (quads_q == 0) && quads_q <= row_i.last_x >> 1);
    assert (quads_q == 0 || (walked_q && column_q + 1 == column));
  end
`endif

endmodule
