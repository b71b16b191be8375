// Enables for an operator of Stages stages, and the operands to which its result belongs.
//
// Items come in any cycles that the interval allows. The pipeline stalls in any cycles but two in a row, so that induction
// reaches back to an item's operands and needs no lemma about the operator's registers.
module pru_operand_model #(
    parameter int Width  = 8,
    parameter int Stages = 2,
    parameter int Interval = 1
) (
    input  logic              clk_i,
    input  logic              rst_ni,
    input  logic [ Width-1:0] operands_i,
    output logic [Stages-1:0] en_o,
    output logic              done_o,
    output logic [ Width-1:0] operands_o
);

  logic advance, valid, resting, stalled_q;
  logic [Stages-1:0] held;

  assign advance = $anyseq;
  assign valid = $anyseq;
  always_ff @(posedge clk_i) stalled_q <= !advance;
  always_comb assume (advance || !stalled_q);

  pru_pacer #(.Interval(Interval)) u_pacer (
      .clk_i, .rst_ni, .advance_i(advance), .valid_i(valid), .resting_o(resting));

  pru_enables #(.Depth(Stages)) u_enables (
      .clk_i, .rst_ni, .flush_i(1'b0), .en_i(advance), .valid_i(valid && !resting), .en_o,
      .held_o(held));

  pru_pipe #(.Width(Width), .Stages(Stages), .Interval(Interval)) u_operands (
      .clk_i, .en_i(en_o), .data_i(operands_i), .data_o(operands_o));

  assign done_o = held[Stages-1];

  always_comb done_and_stalled : cover (done_o && !advance);

endmodule
