// While setup or the walk is blocked, none of its registers changes, whatever its inputs do and whatever
// state it is in. every_flop_holds.v makes that assertion of each flip-flop.
//
// map: every_flop_holds.v
module prove_frozen (
    input  logic                  clk_i,
    input  logic                  vertex_valid_i,
    input  pru_pkg::vertex_beat_t vertex_i,
    input  pru_pkg::state_t       state_i,
    input  logic                  row_valid_i,
    input  pru_pkg::row_t         row_i,
    output pru_pkg::point_t       point_o,
    output pru_pkg::quad_t        quad_o
);

  logic setup_blocked, walk_blocked;

  pru_setup u_setup (
      .clk_i, .rst_ni(1'b1), .flush_i(1'b0), .vertex_valid_i, .vertex_i, .state_i, .write_valid_i(1'b0),
      .write_index_i('0), .write_data_i('0), .point_ready_i(1'b0), .blocked_o(setup_blocked),
      .point_o);
  pru_cover u_cover (
      .clk_i, .rst_ni(1'b1), .flush_i(1'b0), .row_valid_i, .row_i, .quad_ready_i(1'b0), .quad_o,
      .blocked_o(walk_blocked));

  always_comb begin
    assume (setup_blocked && walk_blocked);
    both_are_offered_more : cover (vertex_valid_i && row_valid_i);
  end

endmodule
