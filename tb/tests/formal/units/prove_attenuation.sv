// pru_attenuation, for any coefficients and distance: it cuts each term at the largest one's exponent,
// adds them, and gives pru_rsqrt the sum's mantissa. The products may be any that fit their operands.
//
// cut: *pru_mul/product_o *pru_rsqrt*/root_o *pru_setting*/word_o
module prove_attenuation #(
    localparam int Bits = pru_pkg::CoefficientBits,
    localparam int DistanceBits = pru_pkg::DistanceBits
) (
    input  logic                    clk_i,
    input  logic                    attenuate_i,
    input  logic [             7:0] exponent_i,
    input  logic [  DistanceBits:0] length_i,
    input  logic [DistanceBits+2:0] square_i,
    output logic [             1:0] bad_operands,
    output logic                    bad_sum,
    output logic [             3:0] bad_factor,
    output logic                    reach_terms_that_cancel
);

  localparam int FractionBits = pru_pkg::RsqrtBits + 1;
  localparam int ProductWidth = Bits + DistanceBits + 3;

  logic [FractionBits-1:0] factor;
  logic signed [9:0] shift;
  logic infinite;

  pru_attenuation dut (
      .clk_i, .rst_ni(1'b1), .en_i({64{1'b1}}), .write_i(1'b0), .write_index_i('0), .write_data_i('0), .state_i('0),
      .attenuate_i, .exponent_i, .length_i, .square_i, .factor_o(factor), .shift_o(shift), .infinite_o(infinite));

  (* hierconn *) wire [31:0] \dut.g_term[0].register , \dut.g_term[1].register , \dut.g_term[2].register ;
  (* hierconn *) wire [Bits-1:0] \dut.g_term[1].g_power.u_product.b_i , \dut.g_term[2].g_power.u_product.b_i ;
  (* hierconn *) wire [DistanceBits:0] \dut.g_term[1].g_power.u_product.a_i ;
  (* hierconn *) wire [DistanceBits+2:0] \dut.g_term[2].g_power.u_product.a_i ;
  (* hierconn *) wire [ProductWidth-1:0] \dut.g_term[1].product , \dut.g_term[2].product ;
  (* hierconn *) wire [FractionBits+6:0] \dut.sum_q ;
  (* hierconn *) wire [FractionBits-1:0] \dut.u_rsqrt.fraction_i , \dut.u_rsqrt.root_o ;
  (* hierconn *) wire \dut.u_rsqrt.odd_i ;

  (* mem2reg *) logic [31:0] coefficient[3];
  (* mem2reg *) logic [ProductWidth-1:0] product[3];
  (* mem2reg *) logic [10:0] power[3];  // Biased three times; 0 for a term that is absent.
  logic [10:0] largest;
  logic signed [27:0] term, sum, total, top, scale;
  logic nan, is_finite;

  function automatic logic [Bits-1:0] mantissa(input logic [31:0] value);
    mantissa = {1'b1, value[22-:Bits-1]};
  endfunction

  assign {coefficient[0], coefficient[1], coefficient[2]} = !attenuate_i ? {32'h3f80_0000, 64'b0} :
      {\dut.g_term[0].register , \dut.g_term[1].register , \dut.g_term[2].register };
  assign product[0] = ProductWidth'(mantissa(coefficient[0])) << (DistanceBits - 1);
  assign {product[1], product[2]} = {\dut.g_term[1].product , \dut.g_term[2].product };
  assign total = $signed(\dut.sum_q );

  always_comb begin
    {largest, sum, nan, top} = '0;
    for (int k = 0; k < 3; k++) begin
      power[k] = coefficient[k][30:23] + k * exponent_i + (2 - k) * 127;
      if (coefficient[k][30:23] == 0 || (k > 0 && exponent_i == 0)) power[k] = 0;
      if (power[k] > largest) largest = power[k];
      nan = nan || coefficient[k][30:0] > 31'h7f80_0000;
    end
    for (int k = 0; k < 3; k++) begin
      term = power[k] == 0 ? 0 : product[k] >> (Bits + DistanceBits - 2 - FractionBits) >> (largest - power[k]);
      sum = sum + (coefficient[k][31] ? -term : term);
    end
    for (int i = 0; i < 27; i++) if (total[i]) top = i;
  end

  assign scale = largest - 3 * 127 + top - FractionBits;
  assign is_finite = !nan && total > 0;

  assign bad_operands = {
    {\dut.g_term[1].g_power.u_product.a_i , \dut.g_term[1].g_power.u_product.b_i } != {length_i, mantissa(coefficient[1])},
    {\dut.g_term[2].g_power.u_product.a_i , \dut.g_term[2].g_power.u_product.b_i } != {square_i, mantissa(coefficient[2])}
  };
  assign bad_sum = product[1] >> (Bits + DistanceBits + 1) == 0 && total != sum;
  assign bad_factor = {
    infinite == is_finite,
    is_finite && \dut.u_rsqrt.fraction_i != FractionBits'({total, {FractionBits{1'b0}}} >> top),
    is_finite && $signed({shift, \dut.u_rsqrt.odd_i }) != scale,
    factor != \dut.u_rsqrt.root_o 
  };
  assign reach_terms_that_cancel = is_finite && total == 1;

endmodule
