// The attenuation factor, 1 / sqrt(a + b d + c d^2) = factor_o * 2^-shift_o.
//
// The terms are summed in floating point, since c = 1e-6 must stand beside d^2 = 1e9.
// Owns the three coefficients. Twin of pru::fixed::Attenuation.
module pru_attenuation #(
    localparam int DistanceBits = pru_pkg::DistanceBits,
    localparam int RsqrtBits    = pru_pkg::RsqrtBits,
    localparam int Stages       = pru_pkg::AttenuationStages
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic [      Stages-1:0] en_i,
    input  logic                    write_i,
    input  pru_pkg::index_t         write_index_i,
    input  logic [            31:0] write_data_i,
    input  pru_pkg::state_t         state_i,
    input  logic                    attenuate_i,    // Else the factor is 1.
    input  logic [             7:0] exponent_i,     // These three come from pru_distance.
    input  logic [  DistanceBits:0] length_i,
    input  logic [DistanceBits+2:0] square_i,
    output logic [     RsqrtBits:0] factor_o,       // In [1/2, 1]; RsqrtBits fraction bits.
    output logic [             9:0] shift_o,        // Signed.
    output logic                    infinite_o      // The denominator is not above 0.
);

  localparam int Interval = pru_pkg::SetupInterval;
  localparam int TermsAt = 0;
  localparam int AlignAt = TermsAt + pru_pkg::mul_stages(Interval);
  localparam int SumAt = AlignAt + 1;
  localparam int NormalizeAt = SumAt + 1;
  localparam int RsqrtAt = NormalizeAt + 1;
  localparam int EndAt = RsqrtAt + 2;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_attenuation: its stages are not as many as pru_pkg says");
  end

  localparam int Bits = pru_pkg::CoefficientBits;
  localparam int TermBits = RsqrtBits + 1;  // Fraction bits of a term, which is below 24.
  localparam int TermWidth = TermBits + 5;
  localparam int SumWidth = TermWidth + 1;
  localparam int ProductWidth = Bits + DistanceBits + 3;
  localparam logic [31:0] One = 32'h3f80_0000;

  // A negative term is only inverted here; the sum adds the 1.
  function automatic logic [SumWidth:0] align(input logic [ProductWidth-1:0] product,
                                              input logic [9:0] shift, input logic negative);
    logic [TermWidth-1:0] term;
    term  = TermWidth'({product, {TermBits{1'b0}}} >> (Bits - 1 + DistanceBits - 1)) >> shift;
    align = (SumWidth + 1)'(term) ^ {(SumWidth + 1) {negative}};
  endfunction

  // What the first stage leaves stands until the products are ready, since no item is closer.
  logic [9:0] largest_q;
  logic nan_q;

  // Term k is coefficient k * d^k. Its exponent is biased three times over, so 0 can mean "absent".
  for (genvar k = 0; k < 3; k++) begin : g_term
    localparam logic [pru_pkg::RegIndexWidth-1:0] Index =
        k == 0 ? pru_pkg::RegAttenuationA :
        k == 1 ? pru_pkg::RegAttenuationB : pru_pkg::RegAttenuationC;

    logic [31:0] register, coefficient;
    logic [Bits-1:0] mantissa;
    logic [9:0] exponent, exponent_q;
    logic negative_q;
    logic [ProductWidth-1:0] product;
    logic [SumWidth:0] aligned_q;

    pru_setting #(
        .Index(Index)
    ) u_register (
        .clk_i,
        .rst_ni,
        .write_i,
        .write_index_i,
        .write_data_i,
        .state_i,
        .word_o       (register)
    );

    assign coefficient = attenuate_i ? register : k == 0 ? One : '0;
    assign mantissa = Bits'({1'b1, coefficient[22:0]} >> (24 - Bits));
    assign exponent = coefficient[30:23] == '0 || (k != 0 && exponent_i == '0) ? '0 :
        10'(coefficient[30:23]) + (k == 0 ? '0 : 10'(exponent_i) << (k / 2)) + 10'((2 - k) * 127);

    if (k == 0) begin : g_constant
      always_ff @(posedge clk_i) begin
        if (en_i[TermsAt]) product <= ProductWidth'(mantissa) << (DistanceBits - 1);
      end
    end else begin : g_power
      localparam int PowerWidth = DistanceBits + 2 * k - 1;
      logic [PowerWidth-1:0] power;
      assign power = k == 1 ? PowerWidth'(length_i) : PowerWidth'(square_i);

      pru_mul #(
          .WidthA(PowerWidth), .WidthB(Bits), .Width(ProductWidth), .Interval(Interval)
      ) u_product (
          .clk_i,
          .en_i     (en_i[AlignAt-1:TermsAt]),
          .a_i      (power),
          .b_i      (mantissa),
          .product_o(product)
      );
    end

    always_ff @(posedge clk_i) begin
      if (en_i[TermsAt]) {negative_q, exponent_q} <= {coefficient[31], exponent};
      if (en_i[AlignAt]) begin
        aligned_q <= exponent_q == '0 ? '0 : align(product, largest_q - exponent_q, negative_q);
      end
    end
  end

  logic [SumWidth:0] sum_q;  // Signed.
  logic [SumWidth-1:0] new_normal, normal;
  logic [$clog2(SumWidth)-1:0] new_zeros, zeros;
  logic nan, infinite_q;
  logic [9:0] largest;
  logic [10:0] top_exponent_q, exponent;  // Signed.

  pru_pipe #(
      .Width(11), .Stages(Stages), .Interval(Interval), .From(AlignAt), .To(NormalizeAt)
  ) u_beside_sum (
      .clk_i,
      .en_i,
      .data_i({nan_q, largest_q}),
      .data_o({nan, largest})
  );

  always_ff @(posedge clk_i) begin
    if (en_i[TermsAt]) begin
      largest_q <=
          pru_pkg::largest_exponent(g_term[0].exponent, g_term[1].exponent, g_term[2].exponent);
      nan_q <= pru_pkg::is_nan(g_term[0].coefficient) || pru_pkg::is_nan(g_term[1].coefficient) ||
          pru_pkg::is_nan(g_term[2].coefficient);
    end
    if (en_i[SumAt]) begin
      sum_q <= g_term[0].aligned_q + g_term[1].aligned_q + g_term[2].aligned_q +
          (SumWidth + 1)'(g_term[0].aligned_q[SumWidth]) +
          (SumWidth + 1)'(g_term[1].aligned_q[SumWidth]) +
          (SumWidth + 1)'(g_term[2].aligned_q[SumWidth]);
    end
    if (en_i[NormalizeAt]) begin
      infinite_q <= nan || sum_q[SumWidth] || sum_q == '0;
      top_exponent_q <= 11'(largest) + 11'(SumWidth - 1 - TermBits - 3 * 127);
    end
  end

  pru_normalize #(
      .Width(SumWidth)
  ) u_normalize (
      .value_i(sum_q[SumWidth-1:0]),
      .value_o(new_normal),
      .zeros_o(new_zeros)
  );

  always_ff @(posedge clk_i) if (en_i[NormalizeAt]) {normal, zeros} <= {new_normal, new_zeros};

  // An odd exponent gives its last factor of 2 to the table; half of the rest is the shift.
  assign exponent = top_exponent_q - 11'(zeros);

  pru_rsqrt #(
      .Bits(RsqrtBits)
  ) u_rsqrt (
      .clk_i,
      .en_i      (en_i[EndAt-1:RsqrtAt]),
      .fraction_i(TermBits'(normal >> (SumWidth - 1 - TermBits))),
      .odd_i     (exponent[0]),
      .root_o    (factor_o)
  );

  pru_pipe #(
      .Width(11), .Stages(Stages), .Interval(Interval), .From(RsqrtAt), .To(EndAt)
  ) u_beside_rsqrt (
      .clk_i,
      .en_i,
      .data_i({infinite_q, exponent[10:1]}),
      .data_o({infinite_o, shift_o})
  );

endmodule
