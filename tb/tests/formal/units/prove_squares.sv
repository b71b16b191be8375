// pru_mul_self gives the sum of the squares. In two parts: the sum is that of Count units which each
// take one value, and such a unit gives the square, which the enumeration `square` shows.
//
// map: registers_are_wires.v
module prove_squares #(
    parameter int Width = 16,
    parameter int Count = 3
) (
    input logic clk_i,
    input logic [Count*Width-1:0] values_i
);

  localparam int SumWidth = 2 * Width + $clog2(Count);

  logic [SumWidth-1:0] sum;
  logic [3*SumWidth-1:0] squares;

  pru_mul_self #(.Width(Width), .Count(Count)) dut (.clk_i, .en_i(1'b1), .values_i, .sum_o(sum));

  for (genvar n = 0; n < 3; n++) begin : g_one
    pru_mul_self #(.Width(Width), .SumWidth(SumWidth)) u_one (
        .clk_i, .en_i(1'b1), .values_i(Width'(values_i >> n * Width)), .sum_o(squares[n*SumWidth+:SumWidth]));
  end

  always_comb begin
    adds_up : assert (sum == squares[0+:SumWidth] + squares[SumWidth+:SumWidth] + squares[2*SumWidth+:SumWidth]);
    top_bit_set : cover (sum[SumWidth-1]);
  end

endmodule
