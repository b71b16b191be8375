// Holds the width at the fade threshold, and gives the factor min(1, derived / threshold)^2.
//
// width_o is ready after the first stage. fade_o is in steps of 1 / (2^FadeBits - 1).
// Owns FADE_THRESHOLD. Twin of pru::fixed::fade_factor.
module pru_fade #(
    localparam int Width    = pru_pkg::SizeWidth,
    localparam int FadeBits = pru_pkg::FadeBits,
    localparam int Stages   = pru_pkg::FadeStages
) (
    input  logic                clk_i,
    input  logic                rst_ni,
    input  logic [  Stages-1:0] en_i,
    input  logic [  Stages-1:0] fading_en_i,   // en_i, for the points to which fade applies.
    input  logic                write_i,
    input  pru_pkg::index_t     write_index_i,
    input  logic [        31:0] write_data_i,
    input  pru_pkg::state_t     state_i,
    input  logic                disc_i,
    input  logic [   Width-1:0] derived_i,
    output logic [   Width-1:0] width_o,
    output logic [FadeBits-1:0] fade_o
);

  localparam int RatioBits = pru_pkg::FadeRatioBits;
  localparam int Interval = pru_pkg::SetupInterval;
  localparam int ScaleAt = 0;
  localparam int RatioAt = ScaleAt + 1;
  localparam int SquareAt = RatioAt + pru_pkg::divide_stages(RatioBits, Interval);
  localparam int RoundAt = SquareAt + 1;
  localparam int EndAt = RoundAt + 1;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_fade: its stages are not as many as pru_pkg says");
  end

  localparam int SizeFracBits = pru_pkg::SizeFracBits;
  localparam int OperandWidth = RatioBits + 3;
  localparam int UnormWidth = 2 * RatioBits + FadeBits;
  localparam logic [Width:0] LargestSquare = (Width + 1)'(pru_pkg::MaxSize << SizeFracBits + 1);
  localparam logic [Width:0] LargestDisc = (Width + 1)'(pru_pkg::MaxDiscSize << SizeFracBits + 1);

  // The threshold is kept as a float, to divide by, and as a fine size, to compare with.
  logic [31:0] threshold;
  logic [Width:0] fine_threshold;

  pru_setting #(
      .Index(pru_pkg::RegFadeThreshold)
  ) u_threshold (
      .clk_i,
      .rst_ni,
      .write_i,
      .write_index_i,
      .write_data_i,
      .state_i,
      .word_o       (threshold)
  );

  pru_limit #(
      .Index(pru_pkg::RegFadeThreshold)
  ) u_fine_threshold (
      .clk_i,
      .rst_ni,
      .write_i,
      .write_index_i,
      .write_data_i,
      .state_i,
      .limit_o      (fine_threshold)
  );

  function automatic logic [Width-1:0] supported(input logic [Width:0] fine,
                                                 input logic [Width:0] largest);
    supported = Width'(((fine > largest ? largest : fine) + 1'b1) >> 1);
  endfunction

  logic [Width-1:0] derived_q, least_width_q;
  logic [OperandWidth-1:0] dividend, divisor_q, unused_rest;

  assign width_o = derived_q < least_width_q ? least_width_q : derived_q;

  always_ff @(posedge clk_i) begin
    if (en_i[ScaleAt]) begin
      derived_q <= derived_i;
      if (!fading_en_i[ScaleAt]) least_width_q <= '0;
      else least_width_q <= supported(fine_threshold, disc_i ? LargestDisc : LargestSquare);
    end
    if (fading_en_i[ScaleAt]) begin
      if (!pru_pkg::is_positive(threshold)) divisor_q <= '0;
      else divisor_q <= OperandWidth'({1'b1, threshold[22:0]} >> (24 - OperandWidth));
    end
  end

  // The size, at the threshold's exponent.
  pru_scale #(
      .InWidth(Width), .Width(OperandWidth), .ShiftWidth(9)
  ) u_dividend (
      .clk_i,
      .en_i   (fading_en_i[ScaleAt]),
      .value_i(derived_i),
      .shift_i(9'(OperandWidth - 1 - SizeFracBits + 127) - 9'(threshold[30:23])),
      .value_o(dividend)
  );

  logic [RatioBits-1:0] ratio;
  logic [2*RatioBits-1:0] square;
  logic below;

  pru_divide #(
      .Width(OperandWidth), .Bits(RatioBits), .Interval(Interval)
  ) u_ratio (
      .clk_i,
      .en_i      (fading_en_i[SquareAt-1:RatioAt]),
      .dividend_i(dividend),
      .divisor_i (divisor_q),
      .quotient_o(ratio),
      .rest_o    (unused_rest)
  );

  pru_mul_self #(
      .Width(RatioBits)
  ) u_square (
      .clk_i,
      .en_i    (fading_en_i[SquareAt]),
      .values_i(ratio),
      .sum_o   (square)
  );

  pru_pipe #(
      .Width(1), .Stages(Stages), .Interval(Interval), .From(RatioAt), .To(RoundAt)
  ) u_below (
      .clk_i,
      .en_i  (fading_en_i),
      .data_i(dividend < divisor_q),
      .data_o(below)
  );

  always_ff @(posedge clk_i) begin
    if (en_i[RoundAt]) begin
      if (fading_en_i[RoundAt] && below) begin
        fade_o <= FadeBits'(({square, {FadeBits{1'b0}}} - UnormWidth'(square) +
                             (UnormWidth'(1) << (2 * RatioBits - 1))) >> 2 * RatioBits);
      end else begin
        fade_o <= '1;
      end
    end
  end

  logic [Stages-1:0] unused_en;
  assign unused_en = en_i;

endmodule
