// The derived size: size * factor, held to MIN and MAX, then to the supported range; five stages.
//
// The write port, shape_i, small_i and attenuate_i belong to the fourth stage.
// Owns SIZE_MIN and SIZE_MAX. Twin of SetupUnit::derive.
module pru_size #(
    localparam int RsqrtBits = pru_pkg::RsqrtBits,
    localparam int Latency   = pru_pkg::SizeLatency
) (
    input  logic                          clk_i,
    input  logic                          rst_ni,
    input  logic [           Latency-1:0] en_i,
    input  logic [                  31:0] size_i,         // float32.
    input  logic [           RsqrtBits:0] factor_i,       // These three come from pru_attenuation.
    input  logic [                   9:0] shift_i,
    input  logic                          infinite_i,
    input  logic                          write_i,
    input  pru_pkg::index_t               write_index_i,
    input  logic [                  31:0] write_data_i,
    input  logic [                   1:0] shape_i,
    input  logic                          small_i,        // A square that may be under 1 wide.
    input  logic                          attenuate_i,
    output logic [pru_pkg::SizeWidth-1:0] derived_o
);

  localparam int Width = pru_pkg::SizeWidth + 1;
  localparam int FineBits = pru_pkg::SizeFracBits + 1;
  localparam logic [Width-1:0] SmallestSquare = Width'(1 << FineBits);
  localparam logic [Width-1:0] SmallestSprite = Width'(2 * pru_pkg::MinSpriteSteps);
  localparam logic [Width-1:0] LargestSquare = Width'(pru_pkg::MaxSize << FineBits);
  localparam logic [Width-1:0] SmallestDisc = Width'(2 * pru_pkg::MinDiscSteps);
  localparam logic [Width-1:0] LargestDisc = Width'(pru_pkg::MaxDiscSize << FineBits);

  logic [RsqrtBits+24:0] product;
  logic [10:0] shift;
  logic [Width-1:0] fine;
  logic infinite, positive, changed;

  pru_mul #(
      .WidthA(RsqrtBits + 1),
      .WidthB(24)
  ) u_product (
      .clk_i,
      .en_i     (en_i[1:0]),
      .a_i      (factor_i),
      .b_i      ({1'b1, size_i[22:0]}),
      .product_o(product)
  );

  pru_pipe #(
      .Width(11),
      .Depth(2)
  ) u_shift (
      .clk_i,
      .en_i  (en_i[1:0]),
      .data_i(11'(size_i[30:23]) - 11'($signed(shift_i)) + 11'(FineBits - 150 - RsqrtBits)),
      .data_o(shift)
  );

  pru_scale #(
      .InWidth   (RsqrtBits + 25),
      .Width     (Width),
      .ShiftWidth(11)
  ) u_scale (
      .clk_i,
      .en_i   (en_i[2]),
      .value_i(product),
      .shift_i(shift),
      .value_o(fine)
  );

  pru_pipe #(
      .Width(3),
      .Depth(3)
  ) u_flags (
      .clk_i,
      .en_i(en_i[2:0]),
      .data_i({
        infinite_i || size_i == 32'h7f80_0000,
        pru_pkg::is_positive(size_i),
        shift_i != '0 || !factor_i[RsqrtBits]
      }),
      .data_o({infinite, positive, changed})
  );

  logic [Width-1:0] size_min, size_max;

  pru_limit #(
      .Reset(pru_pkg::reset_value(pru_pkg::RegSizeMin))
  ) u_min (
      .clk_i,
      .rst_ni,
      .write_i(write_i && write_index_i == pru_pkg::RegSizeMin),
      .write_data_i,
      .limit_o(size_min)
  );

  pru_limit #(
      .Reset       (pru_pkg::reset_value(pru_pkg::RegSizeMax)),
      .NanIsLargest(1'b1)
  ) u_max (
      .clk_i,
      .rst_ni,
      .write_i(write_i && write_index_i == pru_pkg::RegSizeMax),
      .write_data_i,
      .limit_o(size_max)
  );

  // If low > high, high wins.
  function automatic logic [Width-1:0] clamp(
      input logic [Width-1:0] value, input logic [Width-1:0] low, input logic [Width-1:0] high);
    clamp = value > high || low > high ? high : value < low ? low : value;
  endfunction

  // An aliased point rounds what it was given down, so that its pixel count is exact. A size that
  // attenuation has changed is inexact anyway, and the nearest step keeps it within its allowance.
  logic [Width-1:0] attenuated, limited_q;
  logic [1:0] shape_q;
  logic small_q;

  always_comb begin
    if (infinite) attenuated = '1;
    else if (!positive) attenuated = '0;
    else attenuated = fine + Width'(shape_i == pru_pkg::ShapeAliased && changed && fine != '1);
  end

  always_ff @(posedge clk_i) begin
    if (en_i[3]) begin
      limited_q <= attenuate_i ? clamp(attenuated, size_min, size_max) : attenuated;
      shape_q   <= shape_i;
      small_q   <= small_i;
    end
    if (en_i[4]) begin
      if (pru_pkg::is_disc(shape_q)) begin
        derived_o <= (Width - 1)'((clamp(limited_q, SmallestDisc, LargestDisc) + 1'b1) >> 1);
      end else begin
        derived_o <= (Width - 1)'((clamp(limited_q, small_q ? SmallestSprite : SmallestSquare,
                                         LargestSquare) +
                                   Width'(shape_q == pru_pkg::ShapeSquare)) >> 1);
      end
    end
  end

endmodule
