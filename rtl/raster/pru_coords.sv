// Sprite coordinates of a quad's two columns, or its two rows; five stages.
//
// coords_o = 1/2 + (pixel centre - point centre) / width, or 1/2 minus that if flip_i is set;
// signed, with CoordBits fraction bits. Twin of pru::fixed::SpriteScale.
module pru_coords #(
    localparam int OffsetWidth   = pru_pkg::OffsetWidth,
    localparam int CoordWidth    = pru_pkg::CoordWidth,
    localparam int MantissaWidth = pru_pkg::ReciprocalWidth
) (
    input  logic                     clk_i,
    input  logic [              4:0] en_i,
    input  logic [  OffsetWidth-1:0] offset_i,    // To the quad's corner.
    input  logic [MantissaWidth-1:0] mantissa_i,  // These two come from pru_reciprocal.
    input  logic [              3:0] shift_i,
    input  logic                     flip_i,
    output logic [ 2*CoordWidth-1:0] coords_o
);

  localparam int GridBits = pru_pkg::GridBits;
  localparam int CoordBits = pru_pkg::CoordBits;
  localparam int ReciprocalBits = pru_pkg::ReciprocalBits;
  // Only a small sprite has a mantissa above 1, and its offsets are under 4 pixels.
  localparam int WideProduct = OffsetWidth + ReciprocalBits + 1;
  localparam int SmallProduct = GridBits + 3 + MantissaWidth;
  localparam int ProductWidth = WideProduct > SmallProduct ? WideProduct : SmallProduct;
  // The product has GridBits + ReciprocalBits fraction bits, which may be fewer than a coordinate.
  localparam int Surplus = GridBits + ReciprocalBits - CoordBits;
  localparam int Gained = Surplus < 0 ? -Surplus : 0;
  localparam int Dropped = Surplus > 0 ? Surplus : 0;
  localparam int Width = ProductWidth + Gained - Dropped;
  localparam logic [CoordWidth-1:0] Half = CoordWidth'(1) << (CoordBits - 1);

  logic [ProductWidth-1:0] product;
  logic [MantissaWidth-1:0] mantissa;
  logic [3:0] shift;
  logic flip;

  pru_mul #(
      .WidthA(OffsetWidth),
      .WidthB(MantissaWidth + 1),
      .Signed(1'b1),
      .Width (ProductWidth)
  ) u_product (
      .clk_i,
      .en_i     (en_i[1:0]),
      .a_i      (offset_i),
      .b_i      ({1'b0, mantissa_i}),
      .product_o(product)
  );

  pru_pipe #(
      .Width(MantissaWidth),
      .Depth(2)
  ) u_mantissa (
      .clk_i,
      .en_i  (en_i[1:0]),
      .data_i(mantissa_i),
      .data_o(mantissa)
  );

  pru_pipe #(
      .Width(4),
      .Depth(3)
  ) u_shift (
      .clk_i,
      .en_i  (en_i[2:0]),
      .data_i(shift_i),
      .data_o(shift)
  );

  pru_pipe #(
      .Width(1),
      .Depth(4)
  ) u_flip (
      .clk_i,
      .en_i  (en_i[3:0]),
      .data_i(flip_i),
      .data_o(flip)
  );

  for (genvar i = 0; i < 2; i++) begin : g_pixel
    logic signed [Width-1:0] centre_q;
    logic [CoordWidth-1:0] ratio_q, coord_q;

    always_ff @(posedge clk_i) begin
      if (en_i[2]) begin
        centre_q <= Width'((ProductWidth + Gained)'(ProductWidth'(
            product + ProductWidth'((2 * i + 1) << (GridBits - 1)) * ProductWidth'(mantissa)
        )) << Gained >> Dropped);
      end
      if (en_i[3]) ratio_q <= CoordWidth'(centre_q >>> shift);
      if (en_i[4]) coord_q <= flip ? Half - ratio_q : Half + ratio_q;
    end
  end

  assign coords_o = {g_pixel[1].coord_q, g_pixel[0].coord_q};

endmodule
