// A fragment's alpha: the vertex's, times its coverage if it is smooth and else its fade.
//
// It has no stage of its own. No point has both factors. Repeating a factor's bits divides it by
// 2^bits - 1. Twin of pru::fixed::AlphaScale.
module pru_alpha #(
    localparam int CoverageBits = pru_pkg::CoverageBits,
    localparam int FadeBits     = pru_pkg::FadeBits
) (
    input  logic                    smooth_i,
    input  logic [             7:0] alpha_i,
    input  logic [CoverageBits-1:0] coverage_i,
    input  logic [    FadeBits-1:0] fade_i,
    output logic [             7:0] alpha_o
);

  logic [11:0] weight;
  assign weight = smooth_i ? 12'({3{coverage_i}} >> (3 * CoverageBits - 12)) :
      12'({3{fade_i}} >> (3 * FadeBits - 12));
  assign alpha_o = 8'((20'(alpha_i) * 20'(weight) + 20'd2048) >> 12);

endmodule
