// Enables for an operator of Stages stages, and the operands to which its result belongs.
//
// Items come in any cycles. The pipeline stalls in any cycles but two in a row, so that induction
// reaches back to an item's operands and needs no lemma about the operator's registers.
module pru_operand_model #(
    parameter int Width  = 8,
    parameter int Stages = 2
) (
    input  logic              clk_i,
    input  logic              rst_ni,
    input  logic [ Width-1:0] operands_i,
    output logic [Stages-1:0] en_o,
    output logic              done_o,
    output logic [ Width-1:0] operands_o
);

  logic advance, valid, stalled_q;
  logic [Stages:0] en, held;

  assign advance = $anyseq;
  assign valid = $anyseq;
  always_ff @(posedge clk_i) stalled_q <= !advance;
  always_comb assume (advance || !stalled_q);

  // One stage too many, since it must have two.
  pru_enables #(.Depth(Stages + 1)) u_enables (
      .clk_i, .rst_ni, .en_i(advance), .valid_i(valid), .en_o(en), .held_o(held));

  pru_pipe #(.Width(Width), .Depth(Stages)) u_operands (
      .clk_i, .en_i(en_o), .data_i(operands_i), .data_o(operands_o));

  assign en_o = en[Stages-1:0];
  assign done_o = held[Stages-1];

  always_comb full_and_stalled : cover (&held && !advance);

endmodule
