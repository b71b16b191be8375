// pru_isqrt gives the root r with r^2 <= x < (r + 1)^2, and says whether r^2 differs from x.
module prove_isqrt #(
    parameter int Width         = 4,
    parameter int Interval      = 1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [2*Width-1:0] radicand_i
);

  localparam int Stages = pru_pkg::root_stages(Width, Interval);

  logic [Stages-1:0] en;
  logic done, inexact;
  logic [Width-1:0] root;
  logic [2*Width-1:0] radicand;
  logic [2*Width:0] square;

  initial assume (!rst_ni);

  pru_operand_model #(.Width(2 * Width), .Stages(Stages), .Interval(Interval)) u_model (
      .clk_i, .rst_ni, .operands_i(radicand_i), .en_o(en), .done_o(done), .operands_o(radicand));

  pru_isqrt #(.Width(Width), .Interval(Interval)) dut (
      .clk_i, .en_i(en), .radicand_i, .root_o(root), .inexact_o(inexact));

  assign square = root * root;

  always_comb begin
    if (done) begin
      is_the_root : assert (square <= radicand && radicand <= square + {root, 1'b0});
      says_inexact : assert (inexact == (square != radicand));
      largest_square : cover (&root && !inexact);
    end
  end

endmodule
