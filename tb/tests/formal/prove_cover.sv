// pru_cover, around pru_walk and the operators of the shapes: each quad of the walk comes out once, in
// order, after a fixed number of ticks, with its place and its point's data. It has fragments only
// in the pixels that the walk gave it, and it is dropped only if it has none.
//
// cut: pru_cover/walked_place pru_cover/disc_masks pru_cover/square_masks pru_cover/smooth_pixels
module prove_cover (
    input  logic          clk_i,
    input  logic          flush_i,
    input  logic          row_valid_i,
    input  pru_pkg::row_t row_i,
    input  logic          quad_ready_i,
    output logic [4:0]    bad_handshakes,
    output logic [255:0]  bad_place,
    output logic [4:0]    bad_quad,
    output logic          reach_a_stalled_quad
);

  localparam int Stages = pru_pkg::CoverStages;
  localparam int Samples = pru_pkg::MaxSamples;

  logic rst_ni, row_ready, quad_valid, busy, blocked, occupied, advance, resting, takes;
  logic [Stages-1:0] held;
  pru_pkg::quad_t quad;
  pru_pkg::place_t place, wanted;

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  pru_cover dut (
      .clk_i, .rst_ni, .flush_i, .row_valid_i, .row_ready_o(row_ready), .row_i,
      .quad_valid_o(quad_valid), .quad_ready_i, .quad_o(quad), .busy_o(busy), .blocked_o(blocked),
      .occupied_o(occupied));

  (* hierconn *) wire [$bits(place)-1:0] \dut.walked_place , \dut.place ;
  (* hierconn *) wire [$bits(row_i)-1:0] \dut.u_walk.row_i ;
  (* hierconn *) wire \dut.u_walk.en_i , \dut.u_walk.last_o , \dut.u_walk.flush_i ;

  assign place = \dut.place ;
  assign advance = !held[Stages-1] || quad_ready_i;
  assign takes = row_valid_i && advance && !resting;

  pru_rest_model #(.Interval(pru_pkg::QuadInterval)) u_rest (
      .clk_i, .rst_ni, .advance_i(advance), .taken_i(takes), .resting_o(resting));
  pru_shadow #(.Stages(Stages)) u_quads (
      .clk_i, .rst_ni, .flush_i, .advance_i(advance), .valid_i(takes), .data_i(1'b0), .held_o(held));
  pru_shadow #(.Width($bits(place)), .Stages(Stages - 1)) u_places (
      .clk_i, .rst_ni, .flush_i, .advance_i(advance), .valid_i(1'b0), .data_i(\dut.walked_place ),
      .data_o(wanted));

  assign bad_handshakes = {
    quad_valid != (held[Stages-1] && quad.masks != '0),
    row_ready != (advance && !resting && \dut.u_walk.last_o ),
    occupied != (held != '0 || resting),
    {busy, blocked} != {advance && (row_valid_i || resting), !advance},
    {\dut.u_walk.en_i , \dut.u_walk.flush_i , \dut.u_walk.row_i } != {takes, flush_i, row_i}
  };
  assign bad_place = held[Stages-1] ? place ^ wanted : '0;

  assign bad_quad[4] = {quad.payload, quad.fade, quad.quad_x, quad.quad_y} !=
      {place.shared.payload, place.shared.fade, place.quad_x, place.quad_y};

  for (genvar p = 0; p < 4; p++) begin : g_pixel
    logic has_fragment, is_whole;
    assign has_fragment = Samples'(quad.masks >> p * Samples) != '0;
    assign is_whole = !place.shared.style.multisampling && place.shared.style.samples_log2 <= 4 &&
        !pru_pkg::is_smooth(place.shared.style.shape);
    assign bad_quad[p] = 1'(place.pixels >> p) ? is_whole && !has_fragment : has_fragment;
  end

  assign reach_a_stalled_quad = rst_ni && quad_valid && !advance;

endmodule
