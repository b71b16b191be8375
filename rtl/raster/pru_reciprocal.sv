// The reciprocal of a width, as mantissa and shift.
//
// For width = m * 2^n with m in [1, 2): mantissa_o = floor(2^ReciprocalBits / m), and shift_o = n.
// A width below 1 counts as m itself, with n = 0, so that its reciprocal loses no fraction bit.
// Twin of the constructor of pru::fixed::SpriteScale.
module pru_reciprocal #(
    localparam int Width         = pru_pkg::SizeWidth,
    localparam int MantissaWidth = pru_pkg::ReciprocalWidth,
    localparam int Latency       = pru_pkg::ReciprocalStages
) (
    input  logic                     clk_i,
    input  logic [      Latency-1:0] en_i,
    input  logic [        Width-1:0] width_i,
    output logic [MantissaWidth-1:0] mantissa_o,
    output logic [              3:0] shift_o
);

  localparam int SmallBits = pru_pkg::SmallSpriteBits;
  localparam int ZerosAtOne = Width - 1 - pru_pkg::SizeFracBits;

  logic [Width-1:0] normal;
  logic [$clog2(Width)-1:0] zeros;

  pru_normalize #(
      .Width(Width)
  ) u_normalize (
      .clk_i,
      .en_i   (en_i[0]),
      .value_i(width_i),
      .value_o(normal),
      .zeros_o(zeros)
  );

  // The divisor is normalised whatever the width, so below 1 the dividend grows with it.
  logic [Width:0] dividend;

  always_comb begin
    dividend = '0;
    dividend[Width-1-SmallBits] = 32'(zeros) < ZerosAtOne + 1;
    for (int i = 1; i <= SmallBits; i++) begin
      dividend[Width-1-SmallBits+i] = 32'(zeros) == ZerosAtOne + i;
    end
  end

  pru_divide #(
      .Width        (Width + 1),
      .Bits         (MantissaWidth),
      .StepsPerStage(pru_pkg::DivideStepsPerStage)
  ) u_divide (
      .clk_i,
      .en_i      (en_i[Latency-1:1]),
      .dividend_i(dividend),
      .divisor_i ({normal, 1'b0}),
      .quotient_o(mantissa_o)
  );

  logic [3:0] shift;
  assign shift = dividend[Width-1-SmallBits] ? 4'(ZerosAtOne - 32'(zeros)) : 4'd0;

  pru_pipe #(
      .Width(4),
      .Depth(Latency - 1)
  ) u_shift (
      .clk_i,
      .en_i  (en_i[Latency-1:1]),
      .data_i(shift),
      .data_o(shift_o)
  );

endmodule
