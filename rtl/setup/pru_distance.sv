// The length of the eye position, and its square, with one exponent for both.
//
// d = length_o * 2^(exponent_o - 127), where length_o, in [1, 3.5), and square_o have Bits - 1
// fraction bits; exponent_o = 0 means d = 0. Twin of pru::fixed::eye_distance.
module pru_distance #(
    localparam int Bits   = pru_pkg::DistanceBits,
    localparam int Stages = pru_pkg::DistanceStages
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [  3*31-1:0] eye_i,       // Magnitudes, as float32.
    output logic [       7:0] exponent_o,
    output logic [    Bits:0] length_o,
    output logic [  Bits+2:0] square_o
);

  localparam int Interval = pru_pkg::SetupInterval;
  localparam int CompareAt = 0;
  localparam int AlignAt = CompareAt + 1;
  localparam int SquaresAt = AlignAt + 1;
  localparam int RootAt = SquaresAt + pru_pkg::squares_stages(3, Interval);
  localparam int EndAt = RootAt + pru_pkg::root_stages(Bits + 1, Interval);

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_distance: its stages are not as many as pru_pkg says");
  end

  // The largest coordinate sets the exponent, and the other two lose bits to match it.
  logic [7:0] largest_q;
  logic [3*Bits-1:0] aligned_q;

  always_ff @(posedge clk_i) begin
    if (en_i[CompareAt]) begin
      largest_q <= 8'(pru_pkg::largest_exponent(
          10'(eye_i[23+:8]), 10'(eye_i[31+23+:8]), 10'(eye_i[62+23+:8])));
    end
  end

  for (genvar i = 0; i < 3; i++) begin : g_axis
    logic [7:0] exponent_q;
    logic [Bits-1:0] mantissa_q;

    always_ff @(posedge clk_i) begin
      if (en_i[CompareAt]) begin
        exponent_q <= eye_i[31*i+23+:8];
        mantissa_q <= eye_i[31*i+23+:8] == '0 ? '0 : Bits'({1'b1, eye_i[31*i+:23]} >> (24 - Bits));
      end
      if (en_i[AlignAt]) aligned_q[i*Bits+:Bits] <= mantissa_q >> (largest_q - exponent_q);
    end
  end

  logic [2*Bits+1:0] sum;
  logic unused_inexact;

  pru_mul_self #(
      .Width(Bits), .Count(3), .Interval(Interval)
  ) u_squares (
      .clk_i,
      .en_i    (en_i[RootAt-1:SquaresAt]),
      .values_i(aligned_q),
      .sum_o   (sum)
  );

  pru_isqrt #(
      .Width(Bits + 1), .Interval(Interval)
  ) u_root (
      .clk_i,
      .en_i      (en_i[EndAt-1:RootAt]),
      .radicand_i(sum),
      .root_o    (length_o),
      .inexact_o (unused_inexact)
  );

  pru_pipe #(
      .Width(Bits + 3), .Stages(Stages), .Interval(Interval), .From(RootAt), .To(EndAt)
  ) u_square (
      .clk_i,
      .en_i,
      .data_i(sum[2*Bits+1:Bits-1]),
      .data_o(square_o)
  );

  pru_pipe #(
      .Width(8), .Stages(Stages), .Interval(Interval), .From(AlignAt), .To(EndAt)
  ) u_exponent (
      .clk_i,
      .en_i,
      .data_i(largest_q),
      .data_o(exponent_o)
  );

endmodule
