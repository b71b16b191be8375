// While setup, the rows and the walk are blocked, none of their registers loads, whatever their inputs do and
// whatever state they are in. pru_gates gives bad_if_loading that meaning.
module prove_frozen (
    input  logic                  clk_i,
    input  logic                  vertex_valid_i,
    input  pru_pkg::vertex_beat_t vertex_i,
    input  pru_pkg::state_t       state_i,
    input  logic                  write_valid_i,
    input  pru_pkg::index_t       write_index_i,
    input  logic [31:0]           write_data_i,
    input  logic                  point_valid_i,
    input  pru_pkg::point_t       point_i,
    input  logic                  row_valid_i,
    input  pru_pkg::row_t         row_i,
    output pru_pkg::setup_beat_t  result_o,  // These four keep Yosys from dropping the registers.
    output pru_pkg::point_t       point_o,
    output pru_pkg::row_t         row_o,
    output pru_pkg::quad_t        quad_o,
    output logic                  bad_if_loading,
    output logic                  reach_more_on_offer
);

  logic [2:0] blocked;

  pru_setup u_setup (
      .clk_i, .rst_ni(1'b1), .flush_i(1'b0), .vertex_valid_i, .vertex_i, .state_i, .write_valid_i, .write_index_i,
      .write_data_i, .point_ready_i(1'b0), .point_o, .result_o, .blocked_o(blocked[0]));
  pru_rows u_rows (
      .clk_i, .rst_ni(1'b1), .flush_i(1'b0), .point_valid_i, .point_i, .row_ready_i(1'b0), .row_o,
      .blocked_o(blocked[1]));
  pru_cover u_cover (
      .clk_i, .rst_ni(1'b1), .flush_i(1'b0), .row_valid_i, .row_i, .quad_ready_i(1'b0), .quad_o,
      .blocked_o(blocked[2]));

  assign bad_if_loading = &blocked;
  assign reach_more_on_offer = &blocked && vertex_valid_i && point_valid_i && row_valid_i;

endmodule
