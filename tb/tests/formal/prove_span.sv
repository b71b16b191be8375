// pru_span gives each row back with a span inside the one that it had, and shows no empty span,
// which the walk could not end. Only a disc's row is narrowed. The widths are the real ones.
module prove_span (
    input logic          clk_i,
    input logic          rst_ni,
    input pru_pkg::row_t row_i
);

  localparam int Stages = pru_pkg::SpanStages;

  logic [Stages-1:0] en;
  logic done, visible, cuts;
  pru_pkg::row_t given, row;

  initial assume (!rst_ni);
  always_comb assume (row_i.first_x <= row_i.last_x);

  pru_operand_model #(.Width($bits(row)), .Stages(Stages)) u_model (
      .clk_i, .rst_ni, .operands_i(row_i), .en_o(en), .done_o(done), .operands_o(given));

  pru_span dut (
      .clk_i, .rst_ni, .flush_i(1'b0), .en_i(en), .row_i, .row_o(row), .visible_o(visible));

  assign cuts = pru_pkg::is_disc(given.shared.style.shape) && given.edges.probe == '0;

  always_comb begin
    if (done && visible) begin
      same_row :
      assert ({row.shared, row.dy, row.quad_y, row.row_mask} ==
              {given.shared, given.dy, given.quad_y, given.row_mask});
      in_the_box : assert (row.first_x >= given.first_x && row.last_x <= given.last_x);
      not_empty : assert (row.first_x <= row.last_x);
      narrowed : cover (row.first_x > given.first_x && row.last_x < given.last_x);
    end
    if (done && !cuts) whole_box : assert (visible && row == given);
  end

endmodule
