// pru_mul gives the product modulo 2^Width, of a signed or an unsigned a and an unsigned b.
module prove_mul #(
    parameter int WidthA = 4,
    parameter int WidthB = 4,
    parameter int Signed = 0,
    parameter int Width  = 8,
    parameter int Interval = 1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [WidthA-1:0] a_i,
    input logic [WidthB-1:0] b_i
);

  localparam int Stages = pru_pkg::mul_stages(Interval);

  logic [Stages-1:0] en;
  logic done;
  logic [WidthA-1:0] a;
  logic [WidthB-1:0] b;
  logic [Width-1:0] product, expected;

  initial assume (!rst_ni);

  pru_operand_model #(.Width(WidthA + WidthB), .Stages(Stages), .Interval(Interval)) u_model (
      .clk_i, .rst_ni, .operands_i({a_i, b_i}), .en_o(en), .done_o(done), .operands_o({a, b}));

  pru_mul #(.WidthA(WidthA), .WidthB(WidthB), .Signed(Signed), .Width(Width), .Interval(Interval)) dut (
      .clk_i, .en_i(en), .a_i, .b_i, .product_o(product));

  assign expected = $signed({Signed != 0 && a[WidthA-1], a}) * $signed({1'b0, b});

  always_comb begin
    if (done) begin
      is_the_product : assert (product == expected);
      top_bits_set : cover (a[WidthA-1] && b[WidthB-1] && product != '0);
    end
  end

endmodule
