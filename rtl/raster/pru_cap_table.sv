// The area of a quarter disc beyond a grid line, modulo 2, from a table of quadratics.
//
// With the line a depth d inside the disc, the cap is r^2 s(d / r). The table has a quadratic for
// each short piece of s; the pieces halve at each level, toward the rim. Dividing d by r gives the
// piece, and a remainder e with which the quadratic needs no quotient:
// cap = r^2 c0 + e (r c1 + e c2). It is 0 for a line that does not cross the disc. square_i, which
// is r^2, comes with the last stage but two. Twin of pru::fixed::CapTable.
module pru_cap_table #(
    localparam int RadiusWidth = pru_pkg::RadiusWidth,
    localparam int DiscWidth   = pru_pkg::DiscOffsetWidth,
    localparam int Stages      = pru_pkg::CapTableStages
) (
    input  logic                         clk_i,
    input  logic [           Stages-1:0] en_i,
    input  logic [      RadiusWidth-1:0] radius_i,  // On the grid.
    input  logic [        DiscWidth-1:0] offset_i,
    input  logic [    2*RadiusWidth-2:0] square_i,
    output logic [pru_pkg::CapWidth-1:0] cap_o
);

  localparam int IndexBits = pru_pkg::CapIndexBits;
  localparam int Interval = 1;  // Slots may follow each other at once.
  localparam int DepthAt = 0;
  localparam int LevelAt = DepthAt + 1;
  localparam int DivideAt = LevelAt + 1;
  localparam int LookUpAt = DivideAt + pru_pkg::divide_stages(IndexBits - 1, Interval);
  localparam int TermsAt = LookUpAt + 1;
  localparam int SumAt = TermsAt + 1;
  localparam int EndAt = SumAt + 1;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_cap_table: its stages are not as many as pru_pkg says");
  end

  localparam int GridBits = pru_pkg::GridBits;
  localparam int DepthWidth = pru_pkg::DiscWholeBits + GridBits + 1;  // Signed.
  localparam int Bits0 = pru_pkg::CapConstantBits;
  localparam int Bits1 = pru_pkg::CapLinearBits;
  localparam int Bits2 = pru_pkg::CapQuadraticBits;
  // Each piece of a cut product loses less than 2^-SumBits of the cap. The slope r c1 + e c2 is yet
  // to be multiplied by e, and has the fraction bits that this needs.
  localparam int SumBits = pru_pkg::AreaBits + 1;
  localparam int SlopeBits = SumBits + pru_pkg::RadiusLog2 - IndexBits;
  localparam int SlopeWidth = pru_pkg::RadiusLog2 + 1 + SlopeBits;
  localparam int RestBits = GridBits + IndexBits;  // Of e.
  localparam int Piece0 = (Bits0 + 2) / 3;
  localparam int Piece1 = (Bits1 + 2) / 3;
  localparam int RestPiece = (RadiusWidth + 2) / 3;
  localparam int Dropped0 = 2 * GridBits + Bits0 - SumBits - Piece0;
  localparam int Dropped1 = GridBits + Bits1 - SlopeBits - Piece1;
  localparam int Dropped2 = RestBits + Bits2 - SlopeBits - Piece1;
  localparam int RestDropped = SlopeBits + RestBits - SumBits - RestPiece;
  localparam int EarlyWidth = RadiusWidth + Piece1 - Dropped1;
  // About the middle of what the cuts may lose, and half a last bit for rounding.
  localparam logic [63:0] Bias = 64'd6 << RestPiece;

  // r - |t|, with one adder.
  function automatic logic [DepthWidth-1:0] depth_of(input logic [RadiusWidth-1:0] radius,
                                                     input logic [DiscWidth-1:0] offset);
    logic [DepthWidth-1:0] on_grid;
    on_grid = DepthWidth'($signed(offset)) << (GridBits - pru_pkg::SubpixelBits);
    depth_of = DepthWidth'(radius) + (on_grid ^ {DepthWidth{!offset[DiscWidth-1]}}) +
        DepthWidth'(!offset[DiscWidth-1]);
  endfunction

  // {the level's lowest bit, the first bit of the quotient, the rest}. The level is the last k with
  // d / r < 2^(1 - 2k), and the dividend d 2^k. Only at levels 0 and 1 can that reach half of r.
  function automatic logic [RadiusWidth+1:0] levelled(input logic [RadiusWidth-1:0] depth,
                                                      input logic [RadiusWidth-1:0] radius);
    levelled = {2'b01, (depth << 1) - radius};
    if ((64'(depth) << 1) < 64'(radius)) levelled = {2'b11, (depth << 2) - radius};
    if ((64'(depth) << 2) < 64'(radius)) levelled = {2'b10, depth << 2};
    for (int k = 2; k <= IndexBits; k++) begin
      if ((64'(depth) << (2 * k - 1)) < 64'(radius)) levelled = {1'(k), 1'b0, depth << (k + 1)};
    end
  endfunction

  // {c0, c1, c2, a start on the slope}. The lowest piece of c1 is multiplied at once, and left out
  // of c1, which takes a level of adders off the slowest stage.
  function automatic logic [Bits0+Bits1+Bits2+EarlyWidth-1:0] looked_up(
      input logic [IndexBits:0] address, input logic [RadiusWidth-1:0] radius);
    logic [Bits0-1:0] c0;
    logic [Bits1-1:0] c1, low;
    logic [Bits2-1:0] c2;
    {c0, c1, c2} = pru_pkg::cap_entry(address);
    low = Bits1'(c1[Piece1-1:0]);
    c1[Piece1-1:0] = '0;
    looked_up = {
      c0, c1, c2, EarlyWidth'(pru_pkg::cut_product(64'(radius), 64'(low), Piece1, Dropped1))
    };
  endfunction

  logic [DepthWidth-1:0] depth_q;
  logic [EarlyWidth-1:0] early_slope_q;
  logic [RadiusWidth-1:0] level_radius, divisor, entry_radius, terms_radius;
  logic [RadiusWidth-1:0] dividend_q, rest, terms_rest, sum_rest;
  logic [1:0] early_address_q, upper_address;
  logic [IndexBits-2:0] lower_address;
  logic [Bits0-1:0] c0_q;
  logic [Bits1-1:0] c1_q;
  logic [Bits2-1:0] c2_q;
  logic [SumBits+2:0] constant_q;  // r^2 c0, with SumBits + 2 fraction bits.
  logic [SlopeWidth-1:0] slope_q;
  logic [2*RadiusWidth-2:0] square_q;
  logic crosses;

  pru_pipe #(
      .Width(RadiusWidth), .Stages(Stages), .Interval(Interval), .From(DepthAt), .To(LevelAt)
  ) u_level_radius (
      .clk_i,
      .en_i,
      .data_i(radius_i),
      .data_o(level_radius)
  );

  pru_pipe #(
      .Width(RadiusWidth), .Stages(Stages), .Interval(Interval), .From(LevelAt), .To(DivideAt)
  ) u_divisor (
      .clk_i,
      .en_i,
      .data_i(level_radius),
      .data_o(divisor)
  );

  pru_pipe #(
      .Width(RadiusWidth), .Stages(Stages), .Interval(Interval), .From(DivideAt), .To(LookUpAt)
  ) u_entry_radius (
      .clk_i,
      .en_i,
      .data_i(divisor),
      .data_o(entry_radius)
  );

  pru_pipe #(
      .Width(1), .Stages(Stages), .Interval(Interval), .From(LevelAt), .To(SumAt)
  ) u_crosses (
      .clk_i,
      .en_i,
      .data_i(!depth_q[DepthWidth-1] && depth_q != '0),
      .data_o(crosses)
  );

  pru_pipe #(
      .Width(2), .Stages(Stages), .Interval(Interval), .From(DivideAt), .To(LookUpAt)
  ) u_address (
      .clk_i,
      .en_i,
      .data_i(early_address_q),
      .data_o(upper_address)
  );

  pru_divide #(
      .Width(RadiusWidth), .Bits(IndexBits - 1)
  ) u_divide (
      .clk_i,
      .en_i      (en_i[LookUpAt-1:DivideAt]),
      .dividend_i(dividend_q),
      .divisor_i (divisor),
      .quotient_o(lower_address),
      .rest_o    (rest)
  );

  always_ff @(posedge clk_i) begin
    if (en_i[DepthAt]) depth_q <= depth_of(radius_i, offset_i);
    if (en_i[LevelAt]) {early_address_q, dividend_q} <= levelled(RadiusWidth'(depth_q), level_radius);
    if (en_i[LookUpAt]) begin
      {c0_q, c1_q, c2_q, early_slope_q} <= looked_up({upper_address, lower_address}, entry_radius);
      {square_q, terms_radius, terms_rest} <= {square_i, entry_radius, rest};
    end
    if (en_i[TermsAt]) begin
      constant_q <= (SumBits + 3)'(
          pru_pkg::cut_product(64'(square_q), 64'(c0_q), Piece0, Dropped0) >> (Piece0 - 2));
      slope_q <= SlopeWidth'(
          (pru_pkg::cut_product(64'(terms_rest), 64'(c2_q), Piece1, Dropped2) +
           pru_pkg::cut_product(64'(terms_radius), 64'(c1_q), Piece1, Dropped1) +
           64'(early_slope_q)) >> Piece1);
      sum_rest <= terms_rest;
    end
    if (en_i[SumAt]) begin
      cap_o <= !crosses ? '0 : pru_pkg::CapWidth'(
          (pru_pkg::cut_product(64'(slope_q), 64'(sum_rest), RestPiece, RestDropped) +
           (64'(constant_q) << (RestPiece - 2)) + Bias) >> (RestPiece + 1));
    end
  end

endmodule
