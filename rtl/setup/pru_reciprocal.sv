// The reciprocal of a width, by division.
//
// For width = m * 2^n with m in [1, 2), the mantissa is floor(2^ReciprocalBits / m) and the shift n.
// A width below 1 counts as m itself, with n = 0, so that its reciprocal loses no fraction bit.
// Twin of the constructor of pru::fixed::SpriteScale.
module pru_reciprocal #(
    localparam int Width  = pru_pkg::SizeWidth,
    localparam int Stages = pru_pkg::ReciprocalStages
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [ Width-1:0] width_i,
    output pru_pkg::scale_t   scale_o
);

  localparam int MantissaWidth = 1 + pru_pkg::SmallSpriteBits + pru_pkg::ReciprocalBits;
  localparam int Interval = pru_pkg::SetupInterval;
  localparam int TakeAt = 0;  // The width may come late in its cycle.
  localparam int NormalizeAt = TakeAt + 1;
  localparam int DivideAt = NormalizeAt + 1;
  localparam int EndAt = DivideAt + pru_pkg::divide_stages(MantissaWidth, Interval);

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_reciprocal: its stages are not as many as pru_pkg says");
  end

  localparam int ShiftWidth = pru_pkg::ShiftWidth;
  localparam int SmallBits = pru_pkg::SmallSpriteBits;
  localparam int ZerosAtOne = Width - 1 - pru_pkg::SizeFracBits;

  logic [Width-1:0] width_q, new_normal, normal;
  logic [ShiftWidth-1:0] new_zeros, zeros, early_shift, shift;
  logic [Width:0] dividend, unused_rest;
  logic [MantissaWidth-1:0] mantissa;

  pru_normalize #(
      .Width(Width)
  ) u_normalize (
      .value_i(width_q),
      .value_o(new_normal),
      .zeros_o(new_zeros)
  );

  always_ff @(posedge clk_i) begin
    if (en_i[TakeAt]) width_q <= width_i;
    if (en_i[NormalizeAt]) {normal, zeros} <= {new_normal, new_zeros};
  end

  // The divisor is normalised whatever the width, so below 1 the dividend grows with it.
  always_comb begin
    dividend = '0;
    dividend[Width-1-SmallBits] = 32'(zeros) < ZerosAtOne + 1;
    for (int i = 1; i <= SmallBits; i++) begin
      dividend[Width-1-SmallBits+i] = 32'(zeros) == ZerosAtOne + i;
    end
  end

  pru_divide #(
      .Width(Width + 1), .Bits(MantissaWidth), .Interval(Interval)
  ) u_divide (
      .clk_i,
      .en_i      (en_i[EndAt-1:DivideAt]),
      .dividend_i(dividend),
      .divisor_i ({normal, 1'b0}),
      .quotient_o(mantissa),
      .rest_o    (unused_rest)
  );

  assign early_shift = dividend[Width-1-SmallBits] ? ShiftWidth'(ZerosAtOne - 32'(zeros)) : '0;

  pru_pipe #(
      .Width(ShiftWidth), .Stages(Stages), .Interval(Interval), .From(DivideAt), .To(EndAt)
  ) u_shift (
      .clk_i,
      .en_i,
      .data_i(early_shift),
      .data_o(shift)
  );

  assign scale_o = {mantissa, shift};

endmodule
