// pru_divide gives the quotient q with q d <= n 2^Bits < (q + 1) d, for n < d.
module prove_divide #(
    parameter int Width         = 4,
    parameter int Bits          = 4,
    parameter int Interval      = 1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [Width-1:0] dividend_i,
    input logic [Width-1:0] divisor_i
);

  localparam int Stages = pru_pkg::divide_stages(Bits, Interval);

  logic [Stages-1:0] en;
  logic done;
  logic [Bits-1:0] quotient;
  logic [Width-1:0] dividend, divisor, left;
  logic [Width+Bits:0] rest;

  initial assume (!rst_ni);

  pru_operand_model #(.Width(2 * Width), .Stages(Stages), .Interval(Interval)) u_model (
      .clk_i, .rst_ni, .operands_i({dividend_i, divisor_i}), .en_o(en), .done_o(done),
      .operands_o({dividend, divisor}));

  pru_divide #(.Width(Width), .Bits(Bits), .Interval(Interval)) dut (
      .clk_i, .en_i(en), .dividend_i, .divisor_i, .quotient_o(quotient), .rest_o(left));

  // If it is negative, it is too large.
  assign rest = {dividend, {Bits{1'b0}}} - quotient * divisor;

  always_comb begin
    if (done && dividend < divisor) begin
      is_the_quotient : assert (rest < divisor && rest == left);
      inexact : cover (quotient[Bits-1] && quotient[0] && rest != '0);
    end
  end

endmodule
