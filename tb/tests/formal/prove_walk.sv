// pru_walk gives each quad of a row's span once, from left to right, and then ends the row; and no
// pixel outside the span or the row's mask. The widths are the real ones.
module prove_walk (
    input logic          clk_i,
    input logic          rst_ni,
    input logic          advance_i,
    input logic          valid_i,
    input pru_pkg::row_t row_i
);

  localparam int PixelWidth = pru_pkg::PixelWidth;
  localparam int Latency = pru_pkg::WalkLatency;

  logic [Latency-1:0] en, held;
  logic last;
  pru_pkg::place_t place;

  pru_enables #(.Depth(Latency)) u_enables (
      .clk_i, .rst_ni, .en_i(advance_i), .valid_i, .en_o(en), .held_o(held));

  pru_walk dut (
      .clk_i, .rst_ni, .en_i(en), .row_i, .last_o(last), .place_o(place), .geometry_o(),
      .inside_o());

  pru_pkg::row_t row_q;
  logic [PixelWidth-1:0] walked_q;  // Quads of this row so far.
  logic [PixelWidth:0] column;
  logic [1:0] columns;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) walked_q <= '0;
    else if (en[0]) walked_q <= last ? '0 : walked_q + 1'b1;
  end

  always_ff @(posedge clk_i) if (en[0]) row_q <= row_i;

  // The span is not empty, and a row stays until its last quad.
  initial assume (!rst_ni);
  always_comb assume (row_i.first_x <= row_i.last_x && (walked_q == 0 || row_i == row_q));

  function automatic logic in_span(input logic [PixelWidth+1:0] x);
    in_span = x >= row_i.first_x && x <= row_i.last_x;
  endfunction

  pru_pkg::place_t entering, expected;

  assign column = (row_i.first_x >> 1) + walked_q;
  assign columns = {in_span({column, 1'b1}), in_span({column, 1'b0})};
  assign entering.shared = row_i.shared;
  assign entering.quad_x = column;
  assign entering.quad_y = row_i.quad_y;
  assign entering.pixels = {columns & {2{row_i.row_mask[1]}}, columns & {2{row_i.row_mask[0]}}};

  localparam int Width = $bits(place);
  logic [Latency*Width-1:0] stages_q;

  always_ff @(posedge clk_i) if (advance_i) stages_q <= {stages_q, entering};
  assign expected = stages_q[(Latency-1)*Width+:Width];

  always_comb begin
    in_bounds : assert (column <= row_i.last_x >> 1);
    ends_with_the_span : assert (last == (column == row_i.last_x >> 1));
    if (held[Latency-1]) begin
      quads_in_order :
      assert ({place.shared, place.quad_x, place.quad_y} ==
              {expected.shared, expected.quad_x, expected.quad_y});
      no_pixel_outside : assert ((place.pixels & ~expected.pixels) == '0);
      no_pixel_lost :
      assert (place.pixels == expected.pixels || place.shared.style.shape == pru_pkg::ShapeSmooth);
      right_of_the_screen : cover (&place.quad_x && place.pixels == 4'b0101 && !advance_i);
    end
    three_quads : cover (en[0] && last && walked_q == 2);
  end

`ifdef LEMMAS
  (* hierconn *) wire \dut.leading_q ;
  (* hierconn *) wire [PixelWidth-2:0] \dut.next_q ;
  (* hierconn *) wire [Width-1:0] \dut.taken_place_q , \dut.place_q ;

  always_comb begin
    assert (\dut.leading_q == (walked_q == 0));
    assert (walked_q == 0 || \dut.next_q == column);
    assert (!held[0] || \dut.taken_place_q == stages_q[0+:Width]);
    assert (!held[1] || \dut.place_q == stages_q[Width+:Width]);
  end
`endif

endmodule
