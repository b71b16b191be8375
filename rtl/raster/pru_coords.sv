// Sprite coordinates of a quad's two columns, or its two rows, from pru_reciprocal's scale.
//
// coords_o = 1/2 + (pixel centre - point centre) / width, or 1/2 minus that if it flips; signed,
// with CoordBits fraction bits. Twin of pru::fixed::SpriteScale.
module pru_coords #(
    parameter  bit Flips       = 1'b1,  // Else flip_i is not read.
    localparam int OffsetWidth = pru_pkg::OffsetWidth,
    localparam int CoordWidth  = pru_pkg::CoordWidth,
    localparam int Stages      = pru_pkg::CoordsStages
) (
    input  logic                    clk_i,
    input  logic [      Stages-1:0] en_i,
    input  logic [ OffsetWidth-1:0] offset_i,  // To the quad's centre.
    input  pru_pkg::scale_t         scale_i,
    input  logic                    flip_i,
    output logic [2*CoordWidth-1:0] coords_o
);

  localparam int Interval = pru_pkg::QuadInterval;
  localparam int ProductAt = 0;
  localparam int RatioAt = ProductAt + pru_pkg::mul_stages(Interval);
  localparam int EndAt = RatioAt + 1;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_coords: its stages are not as many as pru_pkg says");
  end

  localparam int SubpixelBits = pru_pkg::SubpixelBits;
  localparam int CoordBits = pru_pkg::CoordBits;
  localparam int MantissaWidth = pru_pkg::MantissaWidth;
  localparam int ReciprocalBits = pru_pkg::ReciprocalBits;
  // Only a small sprite has a mantissa above 1, and its offsets are under 4 pixels.
  localparam int ProductWidth =
      pru_pkg::larger(OffsetWidth + ReciprocalBits + 1, SubpixelBits + 3 + MantissaWidth);
  // The product has SubpixelBits + ReciprocalBits fraction bits, maybe fewer than a coordinate.
  localparam int Surplus = SubpixelBits + ReciprocalBits - CoordBits;
  localparam int Gained = pru_pkg::larger(-Surplus, 0);
  localparam int Dropped = pru_pkg::larger(Surplus, 0);
  localparam int Width = ProductWidth + Gained - Dropped;
  localparam logic [CoordWidth-1:0] Half = CoordWidth'(1) << (CoordBits - 1);

  logic [ProductWidth-1:0] product;
  pru_pkg::scale_t scale;
  logic flip, flip_q;

  pru_mul #(
      .WidthA(OffsetWidth), .WidthB(MantissaWidth), .Signed(1'b1), .Width(ProductWidth),
      .Interval(Interval)
  ) u_product (
      .clk_i,
      .en_i     (en_i[RatioAt-1:ProductAt]),
      .a_i      (offset_i),
      .b_i      (scale_i.mantissa),
      .product_o(product)
  );

  pru_pipe #(
      .Width($bits(scale) + 1), .Stages(Stages), .Interval(Interval), .From(ProductAt), .To(RatioAt)
  ) u_beside (
      .clk_i,
      .en_i,
      .data_i({scale_i, Flips && flip_i}),
      .data_o({scale, flip})
  );

  always_ff @(posedge clk_i) if (en_i[RatioAt]) flip_q <= flip;

  for (genvar i = 0; i < 2; i++) begin : g_pixel
    logic [ProductWidth-1:0] half_pixel, centre;
    logic signed [Width-1:0] aligned;
    logic [CoordWidth-1:0] ratio_q;

    assign half_pixel = ProductWidth'(scale.mantissa) << (SubpixelBits - 1);
    assign centre = i == 0 ? product - half_pixel : product + half_pixel;
    assign aligned = Width'((ProductWidth + Gained)'(centre) << Gained >> Dropped);
    always_ff @(posedge clk_i) if (en_i[RatioAt]) ratio_q <= CoordWidth'(aligned >>> scale.shift);

    assign coords_o[i*CoordWidth+:CoordWidth] =
        (ratio_q ^ {CoordWidth{flip_q}}) + (Half | CoordWidth'(flip_q));
  end

endmodule
