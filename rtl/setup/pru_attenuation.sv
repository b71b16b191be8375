// The attenuation factor, 1 / sqrt(a + b d + c d^2) = factor_o * 2^-shift_o; eight stages.
//
// The terms are summed in floating point, since c = 1e-6 must stand beside d^2 = 1e9.
// Owns the three coefficients. Twin of pru::fixed::Attenuation.
module pru_attenuation #(
    localparam int DistanceBits = pru_pkg::DistanceBits,
    localparam int RsqrtBits    = pru_pkg::RsqrtBits,
    localparam int Latency      = pru_pkg::AttenuationLatency
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic [     Latency-1:0] en_i,
    input  logic                    write_i,
    input  pru_pkg::index_t         write_index_i,
    input  logic [            31:0] write_data_i,
    input  logic                    attenuate_i,    // Else the factor is 1.
    input  logic [             7:0] exponent_i,     // These three come from pru_distance.
    input  logic [  DistanceBits:0] length_i,
    input  logic [DistanceBits+2:0] square_i,
    output logic [     RsqrtBits:0] factor_o,       // In [1/2, 1]; RsqrtBits fraction bits.
    output logic [             9:0] shift_o,        // Signed.
    output logic                    infinite_o      // The denominator is not above 0.
);

  localparam int Bits = pru_pkg::CoefficientBits;
  localparam int TermBits = RsqrtBits + 1;  // Fraction bits of a term, which is below 24.
  localparam int TermWidth = TermBits + 5;
  localparam int SumWidth = TermWidth + 1;
  localparam int PowerWidth = DistanceBits + 3;
  localparam int ProductWidth = Bits + PowerWidth;
  localparam logic [31:0] One = 32'h3f80_0000;

  // Named, because within a concatenation Yosys would give this expression 32 bits.
  localparam logic [PowerWidth-1:0] PowerZero = PowerWidth'(1) << (DistanceBits - 1);

  logic [3*PowerWidth-1:0] powers;
  assign powers = {square_i, PowerWidth'(length_i), PowerZero};

  logic [9:0] largest_q;

  // Term k is coefficient k * d^k. Its exponent is biased three times over, so 0 can mean "absent".
  for (genvar k = 0; k < 3; k++) begin : g_term
    localparam logic [pru_pkg::RegIndexWidth-1:0] Index =
        k == 0 ? pru_pkg::RegAttenuationA :
        k == 1 ? pru_pkg::RegAttenuationB : pru_pkg::RegAttenuationC;

    logic [31:0] register_q, coefficient;
    logic [9:0] exponent_q, held_exponent_q;
    logic [1:0] negative_q;
    logic nan_q;
    logic [ProductWidth-1:0] product;
    logic [SumWidth:0] aligned_q;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) register_q <= pru_pkg::reset_value(Index);
      else if (write_i && write_index_i == Index) begin
        register_q <= write_data_i;
      end
    end
    assign coefficient = attenuate_i ? register_q : k == 0 ? One : '0;

    pru_mul #(
        .WidthA(PowerWidth),
        .WidthB(Bits)
    ) u_product (
        .clk_i,
        .en_i     (en_i[1:0]),
        .a_i      (powers[PowerWidth*k+:PowerWidth]),
        .b_i      (Bits'({1'b1, coefficient[22:0]} >> (24 - Bits))),
        .product_o(product)
    );

    always_ff @(posedge clk_i) begin
      if (en_i[0]) begin
        if (coefficient[30:23] == '0 || (k != 0 && exponent_i == '0)) exponent_q <= '0;
        else if (k == 0) exponent_q <= 10'(coefficient[30:23]) + 10'(2 * 127);
        else exponent_q <= 10'(coefficient[30:23]) + 10'(k * exponent_i) + 10'((2 - k) * 127);
        negative_q[0] <= coefficient[31];
        nan_q <= pru_pkg::is_nan(coefficient);
      end
      if (en_i[1]) begin
        held_exponent_q <= exponent_q;
        negative_q[1]   <= negative_q[0];
      end
      if (en_i[2]) begin
        aligned_q <=
            held_exponent_q == '0 ? '0 : align(product, largest_q - held_exponent_q, negative_q[1]);
      end
    end
  end

  function automatic logic [SumWidth:0] align(input logic [ProductWidth-1:0] product,
                                              input logic [9:0] shift, input logic negative);
    logic [TermWidth-1:0] term;
    term  = TermWidth'({product, {TermBits{1'b0}}} >> (Bits - 1 + DistanceBits - 1)) >> shift;
    align = negative ? '0 - (SumWidth + 1)'(term) : (SumWidth + 1)'(term);
  endfunction

  logic [SumWidth:0] sum_q;
  logic [SumWidth-1:0] normal;
  logic [$clog2(SumWidth)-1:0] zeros;
  logic nan_q, nan, infinite_q;
  logic [9:0] held_largest;
  logic [10:0] top_exponent_q, exponent;  // Signed.

  pru_pipe #(
      .Width(11),
      .Depth(2)
  ) u_beside_sum (
      .clk_i,
      .en_i  (en_i[3:2]),
      .data_i({nan_q, largest_q}),
      .data_o({nan, held_largest})
  );

  always_ff @(posedge clk_i) begin
    if (en_i[1]) begin
      largest_q <= pru_pkg::largest_exponent(
          g_term[0].exponent_q, g_term[1].exponent_q, g_term[2].exponent_q);
      nan_q <= g_term[0].nan_q || g_term[1].nan_q || g_term[2].nan_q;
    end
    if (en_i[3]) sum_q <= g_term[0].aligned_q + g_term[1].aligned_q + g_term[2].aligned_q;
    if (en_i[4]) begin
      infinite_q <= nan || sum_q[SumWidth] || sum_q == '0;
      top_exponent_q <= 11'(held_largest) + 11'(SumWidth - 1 - TermBits - 3 * 127);
    end
  end

  pru_normalize #(
      .Width(SumWidth)
  ) u_normalize (
      .clk_i,
      .en_i   (en_i[4]),
      .value_i(sum_q[SumWidth-1:0]),
      .value_o(normal),
      .zeros_o(zeros)
  );

  assign exponent = top_exponent_q - 11'(zeros);

  pru_rsqrt #(
      .Bits(RsqrtBits)
  ) u_rsqrt (
      .clk_i,
      .en_i      (en_i[7:5]),
      .fraction_i(TermBits'(normal >> (SumWidth - 1 - TermBits))),
      .odd_i     (exponent[0]),
      .root_o    (factor_o)
  );

  pru_pipe #(
      .Width(11),
      .Depth(3)
  ) u_beside_rsqrt (
      .clk_i,
      .en_i  (en_i[7:5]),
      .data_i({infinite_q, exponent[10:1]}),
      .data_o({infinite_o, shift_o})
  );

endmodule
