// Half the chord of a disc at a distance from its centre: floor(sqrt(radius_i^2 - distance_i^2)).
//
// It only steers the walk, so it has just SpanBits fraction bits. The distance is at most the
// radius. Twin of pru::fixed::SpanUnit::chord.
module pru_chord #(
    parameter  int Interval = 1,
    localparam int Width    = pru_pkg::ChordWidth,
    localparam int Stages   = 1 + pru_pkg::mul_stages(Interval) + pru_pkg::root_stages(Width, Interval)
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [ Width-1:0] radius_i,
    input  logic [ Width-1:0] distance_i,
    output logic [ Width-1:0] chord_o
);

  localparam int FactorsAt = 0;
  localparam int ProductAt = FactorsAt + 1;
  localparam int RootAt = ProductAt + pru_pkg::mul_stages(Interval);

  logic [Width:0] sum_q;
  logic [Width-1:0] difference_q;
  logic [2*Width-1:0] radicand;
  logic unused_inexact;

  always_ff @(posedge clk_i) begin
    if (en_i[FactorsAt]) begin
      sum_q <= {1'b0, radius_i} + {1'b0, distance_i};
      difference_q <= radius_i - distance_i;
    end
  end

  pru_mul #(
      .WidthA(Width + 1), .WidthB(Width), .Width(2 * Width), .Interval(Interval)
  ) u_product (
      .clk_i,
      .en_i     (en_i[RootAt-1:ProductAt]),
      .a_i      (sum_q),
      .b_i      (difference_q),
      .product_o(radicand)
  );

  pru_isqrt #(
      .Width(Width), .Interval(Interval)
  ) u_root (
      .clk_i,
      .en_i      (en_i[Stages-1:RootAt]),
      .radicand_i(radicand),
      .root_o    (chord_o),
      .inexact_o (unused_inexact)
  );

endmodule
