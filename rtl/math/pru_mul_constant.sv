// product_o = value_i * Factor + Addend, modulo 2^ProductWidth; one stage.
//
// The factor is written with digits of 1, 0 and -1, so that at most every other one needs an adder.
module pru_mul_constant #(
    parameter int          Width        = 8,
    parameter bit          Signed       = 1'b0,  // value_i is two's complement.
    parameter logic [63:0] Factor       = 64'd1,  // Below 2^62.
    parameter logic [63:0] Addend       = 64'd0,
    parameter int          ProductWidth = 16
) (
    input  logic                    clk_i,
    input  logic                    en_i,
    input  logic [       Width-1:0] value_i,
    output logic [ProductWidth-1:0] product_o
);

  localparam logic [63:0] Thrice = Factor + (Factor << 1);
  localparam logic [63:0] Ones = (Thrice & ~Factor) >> 1;
  localparam logic [63:0] MinusOnes = (Factor & ~Thrice) >> 1;
  // A signed value is biased, and a digit of -1 takes the value inverted. This makes up for both.
  localparam logic [ProductWidth-1:0] Start = ProductWidth'(Addend) -
      (Signed ? ProductWidth'(Factor) << (Width - 1) : {ProductWidth{1'b0}}) -
      (ProductWidth'(MinusOnes) << Width) + ProductWidth'(MinusOnes);

  function automatic logic [ProductWidth-1:0] times(input logic [Width-1:0] value);
    logic [Width-1:0] biased, inverted, row;
    biased = value ^ (Width'(Signed) << (Width - 1));
    inverted = ~biased;
    times = {ProductWidth{1'b1}};  // As pru_pkg::MinusOne.
    for (int i = 0; i < 63; i++) begin
      // With an `if` here, Yosys would not gather the sum into one tree.
      row   = Ones[i] ? biased : MinusOnes[i] ? inverted : {Width{1'b0}};
      times = times + (ProductWidth'(row) << i);
    end
    times = times + (Start + 1'b1);
  endfunction

  always_ff @(posedge clk_i) if (en_i) product_o <= times(value_i);

endmodule
