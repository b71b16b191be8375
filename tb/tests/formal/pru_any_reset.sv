// A reset in the first cycle, and in any other that the solver picks.
module pru_any_reset (
    input  logic clk_i,
    output logic rst_no
);

  logic started_q = 1'b0;
  logic wanted;

  assign wanted = $anyseq;
  assign rst_no = started_q && !wanted;
  always_ff @(posedge clk_i) started_q <= 1'b1;

endmodule
