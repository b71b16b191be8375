// The derived size: size * factor, held to MIN and MAX, then to the supported range.
//
// Without attenuation there is no factor, and no MIN or MAX. The token and write_i belong to the
// last stage but one. Owns SIZE_MIN and SIZE_MAX. Twin of SetupUnit::derive.
module pru_size #(
    localparam int RsqrtBits = pru_pkg::RsqrtBits,
    localparam int Stages    = pru_pkg::SizeStages
) (
    input  logic                          clk_i,
    input  logic                          rst_ni,
    input  logic [            Stages-1:0] en_i,
    input  logic [                  31:0] size_i,      // float32.
    input  logic [           RsqrtBits:0] factor_i,    // These three come from pru_attenuation.
    input  logic [                   9:0] shift_i,
    input  logic                          infinite_i,
    input  logic                          write_i,
    input  pru_pkg::token_t               token_i,
    input  pru_pkg::state_t               state_i,
    output logic [pru_pkg::SizeWidth-1:0] derived_o
);

  localparam int Interval = pru_pkg::SetupInterval;
  localparam int ProductAt = 0;
  localparam int ScaleAt = ProductAt + pru_pkg::mul_stages(Interval);
  localparam int LimitAt = pru_pkg::HasAttenuation ? ScaleAt + 1 : 0;
  localparam int RangeAt = LimitAt + 1;
  localparam int EndAt = RangeAt + 1;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_size: its stages are not as many as pru_pkg says");
  end

  localparam int Width = pru_pkg::SizeWidth + 1;
  localparam int FineBits = pru_pkg::SizeFracBits + 1;
  localparam logic [Width-1:0] SmallestSquare = Width'(1 << FineBits);
  localparam logic [Width-1:0] SmallestSprite = Width'(2 * pru_pkg::MinSpriteSteps);
  localparam logic [Width-1:0] LargestSquare = Width'(pru_pkg::MaxSize << FineBits);
  localparam logic [Width-1:0] SmallestDisc = Width'(2 * pru_pkg::MinDiscSteps);
  localparam logic [Width-1:0] LargestDisc = Width'(pru_pkg::MaxDiscSize << FineBits);

  // If low > high, high wins.
  function automatic logic [Width-1:0] clamp(
      input logic [Width-1:0] value, input logic [Width-1:0] low, input logic [Width-1:0] high);
    clamp = value > high || low > high ? high : value < low ? low : value;
  endfunction

  logic [Width-1:0] limited_q;  // Fine.
  logic unused_token;
  assign unused_token = ^token_i;

  if (pru_pkg::HasAttenuation) begin : g_attenuated
    logic [RsqrtBits+24:0] product;
    logic [10:0] given_shift, shift;
    logic [Width-1:0] fine, attenuated, size_min, size_max;
    logic [2:0] flags;
    logic infinite, positive, changed;

    assign given_shift =
        11'(size_i[30:23]) - 11'($signed(shift_i)) + 11'(FineBits - 150 - RsqrtBits);
    assign flags = {
      infinite_i || size_i == 32'h7f80_0000,
      pru_pkg::is_positive(size_i),
      shift_i != '0 || !factor_i[RsqrtBits]
    };

    pru_mul #(
        .WidthA(RsqrtBits + 1), .WidthB(24), .Interval(Interval)
    ) u_product (
        .clk_i,
        .en_i     (en_i[ScaleAt-1:ProductAt]),
        .a_i      (factor_i),
        .b_i      ({1'b1, size_i[22:0]}),
        .product_o(product)
    );

    pru_pipe #(
        .Width(11), .Stages(Stages), .Interval(Interval), .From(ProductAt), .To(ScaleAt)
    ) u_shift (
        .clk_i,
        .en_i,
        .data_i(given_shift),
        .data_o(shift)
    );

    pru_scale #(
        .InWidth(RsqrtBits + 25), .Width(Width), .ShiftWidth(11)
    ) u_scale (
        .clk_i,
        .en_i   (en_i[ScaleAt]),
        .value_i(product),
        .shift_i(shift),
        .value_o(fine)
    );

    pru_pipe #(
        .Width(3), .Stages(Stages), .Interval(Interval), .From(ProductAt), .To(LimitAt)
    ) u_flags (
        .clk_i,
        .en_i,
        .data_i(flags),
        .data_o({infinite, positive, changed})
    );

    pru_limit #(
        .Index(pru_pkg::RegSizeMin)
    ) u_min (
        .clk_i,
        .rst_ni,
        .write_i,
        .write_index_i(token_i.index),
        .write_data_i (token_i.word),
        .state_i,
        .limit_o      (size_min)
    );

    pru_limit #(
        .Index(pru_pkg::RegSizeMax)
    ) u_max (
        .clk_i,
        .rst_ni,
        .write_i,
        .write_index_i(token_i.index),
        .write_data_i (token_i.word),
        .state_i,
        .limit_o      (size_max)
    );

    // An aliased point rounds what it was given down, so that its pixel count is exact. A size that
    // attenuation has changed is inexact anyway, and the nearest step keeps it within its allowance.
    assign attenuated = infinite ? '1 : !positive ? '0 :
        fine + Width'(token_i.style.shape == pru_pkg::ShapeAliased && changed && fine != '1);

    always_ff @(posedge clk_i) begin
      if (en_i[LimitAt]) begin
        limited_q <= token_i.attenuate ? clamp(attenuated, size_min, size_max) : attenuated;
      end
    end
  end else begin : g_as_given
    logic unused_factor;
    assign unused_factor = ^{factor_i, shift_i, infinite_i, write_i, state_i, rst_ni};

    always_ff @(posedge clk_i) if (en_i[LimitAt]) limited_q <= pru_pkg::fine_size(size_i, 1'b0);
  end

  logic [1:0] shape_q;
  logic small_q;
  logic [Width-1:0] smallest, largest;

  assign smallest =
      pru_pkg::is_disc(shape_q) ? SmallestDisc : small_q ? SmallestSprite : SmallestSquare;
  assign largest = pru_pkg::is_disc(shape_q) ? LargestDisc : LargestSquare;

  always_ff @(posedge clk_i) begin
    if (en_i[LimitAt]) {shape_q, small_q} <= {token_i.style.shape, token_i.small_sprite};
    if (en_i[RangeAt]) begin
      derived_o <= (Width - 1)'((clamp(limited_q, smallest, largest) +
                                 Width'(shape_q != pru_pkg::ShapeAliased)) >> 1);
    end
  end

endmodule
