// The area of a quarter disc beyond a grid line at distance t, modulo 2, by CORDIC.
//
// The cap is (r^2 phi - t h) / 2, where h = sqrt(r^2 - t^2) and phi = atan2(h, t). A few rotations
// give most of phi as z, and leave y = K r sin(phi - z), so r^2 phi is r (r z + y / K) to third
// order in what remains. It is 0 for a line that does not cross the disc.
// Twin of pru::fixed::LineUnit.
module pru_cap_cordic #(
    localparam int RadiusWidth = pru_pkg::RadiusWidth,
    localparam int DiscWidth   = pru_pkg::DiscOffsetWidth,
    localparam int Stages      = pru_pkg::CapCordicStages
) (
    input  logic                         clk_i,
    input  logic [           Stages-1:0] en_i,
    input  logic [      RadiusWidth-1:0] radius_i,  // On the grid.
    input  logic [        DiscWidth-1:0] offset_i,
    output logic [pru_pkg::CapWidth-1:0] cap_o
);

  localparam int GridBits = pru_pkg::GridBits;
  localparam int RadiusLog2 = pru_pkg::RadiusLog2;
  localparam int ChordBits = pru_pkg::ChordBits;
  localparam int CordicBits = pru_pkg::CordicBits;
  localparam int Steps = pru_pkg::CordicSteps;
  localparam int ExtraBits = ChordBits - GridBits;
  localparam int RootWidth = RadiusWidth + ExtraBits;

  localparam int Interval = 1;  // Slots may follow each other at once.
  localparam int FactorsAt = 0;
  localparam int RadicandAt = FactorsAt + 1;
  localparam int RootAt = RadicandAt + 1;
  localparam int RoundUpAt = RootAt + pru_pkg::root_stages(RootWidth, Interval);
  localparam int CordicAt = RoundUpAt + 1;
  localparam int ProductsAt = CordicAt + (Steps + 1) / 2;
  localparam int ArcAt = ProductsAt + 1;
  localparam int SectorAt = ArcAt + 1;
  localparam int CapAt = SectorAt + 1;
  localparam int EndAt = CapAt + 1;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_cap_cordic: its stages are not as many as pru_pkg says");
  end

  localparam int OffsetWidth = pru_pkg::DiscWholeBits + GridBits;
  localparam int VectorWidth = RadiusLog2 + 1 + CordicBits;
  localparam int AngleBits = RadiusLog2 + CordicBits;
  localparam int RestWidth = VectorWidth + 3 - Steps > 7 ? VectorWidth + 3 - Steps : 7;
  localparam int GainBits = AngleBits + 2 - Steps > 4 ? AngleBits + 2 - Steps : 4;
  // Twice the cap, modulo 4, has GridBits + CordicBits fraction bits; the arc has CordicBits.
  localparam int TwiceWidth = GridBits + CordicBits + 2;
  localparam int ArcWidth = VectorWidth + 2;
  localparam int TriangleWidth = GridBits + ChordBits + 2;
  localparam int Dropped = TwiceWidth - pru_pkg::CapWidth;
  localparam logic [48:0] InverseGain48 = 49'h9b74_eda8_435e;
  localparam logic [GainBits:0] InverseGain =
      (GainBits + 1)'((InverseGain48 + (49'd1 << (47 - GainBits))) >> (48 - GainBits));

  // h, rounded up, from (r + t) (r - t).
  logic [OffsetWidth-1:0] offset, magnitude;
  logic [RadiusWidth:0] sum_q, difference_q;
  logic [2*RadiusWidth-1:0] radicand;
  logic [RootWidth-1:0] root, chord_q;
  logic inexact, crosses;
  logic [RadiusWidth-1:0] distance, turn_radius, sector_radius;

  assign offset = OffsetWidth'(offset_i) << (GridBits - pru_pkg::SubpixelBits);
  assign magnitude = offset[OffsetWidth-1] ? -offset : offset;

  always_ff @(posedge clk_i) begin
    if (en_i[FactorsAt]) begin
      sum_q <= (RadiusWidth + 1)'(radius_i) + (RadiusWidth + 1)'($signed(offset));
      difference_q <= (RadiusWidth + 1)'(radius_i) - (RadiusWidth + 1)'($signed(offset));
    end
    if (en_i[RoundUpAt]) chord_q <= root + RootWidth'(inexact);
  end

  pru_mul #(
      .WidthA(RadiusWidth + 1), .WidthB(RadiusWidth + 1), .Width(2 * RadiusWidth)
  ) u_radicand (
      .clk_i,
      .en_i     (en_i[RadicandAt]),
      .a_i      (sum_q),
      .b_i      (difference_q),
      .product_o(radicand)
  );

  pru_isqrt #(
      .Width(RootWidth)
  ) u_root (
      .clk_i,
      .en_i      (en_i[RoundUpAt-1:RootAt]),
      .radicand_i((2 * RootWidth)'(radicand) << 2 * ExtraBits),
      .root_o    (root),
      .inexact_o (inexact)
  );

  pru_pipe #(
      .Width(RadiusWidth), .Stages(Stages), .Interval(Interval), .From(FactorsAt), .To(CordicAt)
  ) u_distance (
      .clk_i,
      .en_i,
      .data_i(RadiusWidth'(magnitude)),
      .data_o(distance)
  );

  pru_pipe #(
      .Width(RadiusWidth), .Stages(Stages), .Interval(Interval), .From(FactorsAt), .To(ProductsAt)
  ) u_turn_radius (
      .clk_i,
      .en_i,
      .data_i(radius_i),
      .data_o(turn_radius)
  );

  pru_pipe #(
      .Width(RadiusWidth), .Stages(Stages), .Interval(Interval), .From(ProductsAt), .To(SectorAt)
  ) u_sector_radius (
      .clk_i,
      .en_i,
      .data_i(turn_radius),
      .data_o(sector_radius)
  );

  pru_pipe #(
      .Width(1), .Stages(Stages), .Interval(Interval), .From(FactorsAt), .To(CapAt)
  ) u_crosses (
      .clk_i,
      .en_i,
      .data_i(magnitude < OffsetWidth'(radius_i)),
      .data_o(crosses)
  );

  // The arc r z + y / K, and the sector r times that.
  logic [AngleBits+1:0] angle;
  logic [RestWidth-1:0] rest;
  logic [GridBits+RadiusLog2+ArcWidth-1:0] turned;
  logic [RestWidth+GainBits:0] unturned;
  logic [ArcWidth-1:0] arc_q;  // Signed.
  logic [TwiceWidth-1:0] sector;

  pru_cordic #(
      .Width(VectorWidth), .AngleBits(AngleBits), .Steps(Steps), .StepsPerStage(2)
  ) u_cordic (
      .clk_i,
      .en_i   (en_i[ProductsAt-1:CordicAt]),
      .x_i    (VectorWidth'(distance) << (CordicBits - GridBits)),
      .y_i    (VectorWidth'(chord_q) << (CordicBits - ChordBits)),
      .angle_o(angle),
      .rest_o (rest)
  );

  pru_mul #(
      .WidthA(AngleBits + 2), .WidthB(RadiusWidth), .Signed(1'b1),
      .Width(GridBits + RadiusLog2 + ArcWidth)
  ) u_turned (
      .clk_i,
      .en_i     (en_i[ProductsAt]),
      .a_i      (angle),
      .b_i      (turn_radius),
      .product_o(turned)
  );

  pru_mul_constant #(
      .Width(RestWidth), .Signed(1'b1), .Factor(64'(InverseGain)),
      .ProductWidth(RestWidth + GainBits + 1)
  ) u_unturned (
      .clk_i,
      .en_i     (en_i[ProductsAt]),
      .value_i  (rest),
      .product_o(unturned)
  );

  pru_mul #(
      .WidthA(ArcWidth), .WidthB(RadiusWidth), .Signed(1'b1), .Width(TwiceWidth)
  ) u_sector (
      .clk_i,
      .en_i     (en_i[SectorAt]),
      .a_i      (arc_q),
      .b_i      (sector_radius),
      .product_o(sector)
  );

  // The triangle t h.
  logic [TriangleWidth-1:0] early_triangle, triangle;

  pru_mul #(
      .WidthA(RootWidth), .WidthB(RadiusWidth), .Width(TriangleWidth)
  ) u_triangle (
      .clk_i,
      .en_i     (en_i[CordicAt]),
      .a_i      (chord_q),
      .b_i      (distance),
      .product_o(early_triangle)
  );

  pru_pipe #(
      .Width(TriangleWidth), .Stages(Stages), .Interval(Interval), .From(CordicAt + 1), .To(CapAt)
  ) u_held_triangle (
      .clk_i,
      .en_i,
      .data_i(early_triangle),
      .data_o(triangle)
  );

  always_ff @(posedge clk_i) begin
    if (en_i[ArcAt]) begin
      arc_q <= ArcWidth'(turned >> (GridBits + RadiusLog2)) +
          ArcWidth'($signed((RestWidth + 1)'(unturned >> GainBits)));
    end
    if (en_i[CapAt]) begin
      cap_o <= !crosses ? '0 :
          pru_pkg::CapWidth'((sector - (TwiceWidth'(triangle) << (CordicBits - ChordBits)) +
                              (TwiceWidth'(1) << (Dropped - 1))) >> Dropped);
    end
  end

endmodule
