// The area of a quarter disc, pi r^2 / 4, modulo 2; one stage.
//
// Twin of pru::fixed::LineUnit::quarter.
module pru_quarter #(
    localparam int SquareWidth = 2 * pru_pkg::RadiusWidth - 1
) (
    input  logic                         clk_i,
    input  logic                         en_i,
    input  logic [      SquareWidth-1:0] square_i,  // r^2, with twice the grid's fraction bits.
    output logic [pru_pkg::CapWidth-1:0] quarter_o
);

  localparam int PiBits = pru_pkg::AreaBits + 2 * pru_pkg::RadiusLog2 + 2;
  localparam int Dropped = 2 * (pru_pkg::GridBits + pru_pkg::RadiusLog2) + 2;
  localparam logic [63:0] QuarterPi48 = 64'hc90f_daa2_2169;

  logic [Dropped-1:0] unused_fraction;

  pru_mul_constant #(
      .Width       (SquareWidth),
      .Factor      ((QuarterPi48 + (64'd1 << (47 - PiBits))) >> (48 - PiBits)),
      .Addend      (64'd1 << (Dropped - 1)),
      .ProductWidth(Dropped + pru_pkg::CapWidth)
  ) u_product (
      .clk_i,
      .en_i,
      .value_i  (square_i),
      .product_o({quarter_o, unused_fraction})
  );

endmodule
