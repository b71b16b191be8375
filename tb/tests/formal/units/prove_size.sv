// pru_size, for any float32 size, factor and limits: the product is rounded down to a fine size, held to
// MIN and MAX and then to the shape's range, and rounded to a step.
//
// cut: *pru_mul/product_o *pru_limit*/limit_o
module prove_size #(
    localparam int Bits = pru_pkg::RsqrtBits
) (
    input  logic               clk_i,
    input  logic        [31:0] size_i,
    input  logic      [Bits:0] factor_i,
    input  logic signed [ 9:0] shift_i,
    input  logic               infinite_i,
    input  pru_pkg::token_t    token_i,
    output logic               bad_operands,
    output logic               bad_size,
    output logic               reach_a_small_disc
);

  localparam int Width = pru_pkg::SizeWidth + 1;
  localparam int One = 2 << pru_pkg::SizeFracBits;

  logic [Width-2:0] derived;

  pru_size dut (
      .clk_i, .rst_ni(1'b1), .en_i({64{1'b1}}), .size_i, .factor_i, .shift_i, .infinite_i, .write_i(1'b0), .token_i,
      .state_i('0), .derived_o(derived));

  logic [Width+1:0] fine, smallest, largest;
  logic [Bits+48:0] scaled;
  logic signed [11:0] places;
  logic [1:0] shape;
  logic positive, is_disc, is_legal;

  assign shape = token_i.style.shape;
  assign is_disc = pru_pkg::HasDiscs && (shape == 1 || shape == 2);
  assign positive = !size_i[31] && size_i[30:23] != 0 && size_i[30:0] <= 31'h7f80_0000;
  assign smallest = is_disc ? 2 * pru_pkg::MinDiscSteps : token_i.small_sprite ? 2 * pru_pkg::MinSpriteSteps : One;
  assign largest = One * (is_disc ? pru_pkg::MaxDiscSize : pru_pkg::MaxSize);

  logic [Bits+24:0] product;
  logic [Width-1:0] size_min, size_max;
  logic signed [9:0] shift;
  logic infinite, attenuate, changed;

`ifdef HasAttenuation
  (* hierconn *) wire [Bits:0] \dut.g_attenuated.u_product.a_i ;
  (* hierconn *) wire [23:0] \dut.g_attenuated.u_product.b_i ;
  (* hierconn *) wire [Bits+24:0] \dut.g_attenuated.product ;
  (* hierconn *) wire [Width-1:0] \dut.g_attenuated.size_min , \dut.g_attenuated.size_max ;

  assign {product, size_min, size_max} = {\dut.g_attenuated.product , \dut.g_attenuated.size_min , \dut.g_attenuated.size_max };
  assign {shift, infinite, attenuate, changed} = {shift_i, infinite_i, token_i.attenuate, shift_i != 0 || factor_i != 1 << Bits};
  assign bad_operands = {\dut.g_attenuated.u_product.a_i , \dut.g_attenuated.u_product.b_i } != {factor_i, 1'b1, size_i[22:0]};
`else
  assign product = {1'b1, size_i[22:0], {Bits{1'b0}}};
  assign {size_min, size_max, shift, infinite, attenuate, changed, bad_operands} = '0;
`endif

  assign places = $signed({1'b0, size_i[30:23]}) - shift - 150 - Bits + pru_pkg::SizeFracBits + 1;
  assign scaled = {product, 24'b0} >> (places > 24 ? 0 : 24 - places);  // 24 places to the left saturate.
  assign is_legal = factor_i <= 1 << Bits;

  always_comb begin
    fine = !positive ? 0 : scaled >> Width != 0 ? 2 ** Width - 1 : scaled;
    if (infinite || size_i == 32'h7f80_0000) fine = 2 ** Width - 1;
    if (shape == 0 && changed) fine = fine + 1;
    if (attenuate && fine < size_min) fine = size_min;
    if (attenuate && fine > size_max) fine = size_max;
    if (fine < smallest) fine = smallest;
    if (fine > largest) fine = largest;
  end

  assign bad_size = is_legal && derived != (fine + (shape != 0)) >> 1;
  assign reach_a_small_disc = is_legal && shape == 1 && derived == 300;

endmodule
