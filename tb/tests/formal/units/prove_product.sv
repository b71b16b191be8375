// pru_mul gives the product modulo 2^Width. For a signed a, that is (a + bias) b - bias b.
module prove_product #(
    parameter int WidthA = 4,
    parameter int WidthB = 4,
    parameter int Signed = 0,
    parameter int Width  = 8
) (
    input  logic              clk_i,
    input  logic [WidthA-1:0] a_i,
    input  logic [WidthB-1:0] b_i,
    output logic [ Width-1:0] bad_product,
    output logic              reach_a_byte_of_ones
);

  localparam logic [WidthA-1:0] Bias = Signed << (WidthA - 1);

  logic [WidthA-1:0] biased;
  logic [Width-1:0] product;

  pru_mul #(.WidthA(WidthA), .WidthB(WidthB), .Signed(Signed), .Width(Width)) dut (
      .clk_i, .en_i(1'b1), .a_i, .b_i, .product_o(product));

  assign biased = a_i + Bias;
  assign bad_product = product ^ (biased * b_i - Bias * b_i);
  assign reach_a_byte_of_ones = &product[7:0];

endmodule
