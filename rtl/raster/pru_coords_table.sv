// Sprite coordinates of a quad's two columns, or its two rows, from pru_reciprocal_table's scale.
//
// coords_o is as for pru_coords. The offset takes the scale's shift first, so that the multiplier
// is short, and the second pixel is a step from the first. Twin of pru::fixed::TableScale.
module pru_coords_table #(
    parameter  bit Flips       = 1'b1,  // Else flip_i is not read.
    localparam int OffsetWidth = pru_pkg::OffsetWidth,
    localparam int CoordWidth  = pru_pkg::CoordWidth,
    localparam int Stages      = pru_pkg::CoordsTableStages
) (
    input  logic                    clk_i,
    input  logic [      Stages-1:0] en_i,
    input  logic [ OffsetWidth-1:0] offset_i,  // To the quad's centre.
    input  pru_pkg::scale_t         scale_i,
    input  logic                    flip_i,
    output logic [2*CoordWidth-1:0] coords_o
);

  localparam int ShiftAt = 0;
  localparam int ProductAt = ShiftAt + 1;
  localparam int EndAt = ProductAt + 1;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_coords_table: its stages are not as many as pru_pkg says");
  end

  localparam int CoordBits = pru_pkg::CoordBits;
  localparam int MantissaWidth = pru_pkg::MantissaWidth;
  localparam int ShiftWidth = pru_pkg::ShiftWidth;
  localparam int Piece = (MantissaWidth + 2) / 3;
  // The power of two by which a width with a shift of 0 is above 1.
  localparam int LargestLog2 = pru_pkg::SizeWidth - 1 - pru_pkg::SizeFracBits;
  localparam int Wide = CoordWidth + LargestLog2 + OffsetWidth + MantissaWidth;
  localparam logic [63:0] Half = 64'd1 << (CoordBits - 1 + Piece);
  localparam logic [OffsetWidth-1:0] HalfPixel = OffsetWidth'(1) << (pru_pkg::SubpixelBits - 1);

  // value / 2^n with CoordBits fraction bits, rounded down, for a width of 2^n times the m of the
  // scale. The value has `bits` fraction bits.
  function automatic logic [CoordWidth-1:0] over_power(input logic [Wide-1:0] value, input int bits,
                                                       input logic [ShiftWidth-1:0] shift);
    over_power = CoordWidth'(value << shift << CoordBits >> (bits + LargestLog2));
  endfunction

  logic flip, flip_q, late_flip_q;
  logic [OffsetWidth-1:0] to_first;
  logic [CoordWidth-1:0] shifted_q, biased, first_q, step_q;
  pru_pkg::scale_t scale_q;

  assign flip = Flips && flip_i;
  assign to_first = (offset_i ^ {OffsetWidth{flip}}) + (flip ? HalfPixel + 1'b1 : -HalfPixel);
  // The product is taken of a number that is not negative, and the bias then taken off.
  assign biased = shifted_q ^ (CoordWidth'(1) << (CoordWidth - 1));

  always_ff @(posedge clk_i) begin
    if (en_i[ShiftAt]) begin
      shifted_q <= over_power(Wide'($signed(to_first)), pru_pkg::SubpixelBits, scale_i.shift);
      {scale_q, flip_q} <= {scale_i, flip};
    end
    if (en_i[ProductAt]) begin
      first_q <= CoordWidth'((pru_pkg::cut_product(
          64'(biased), 64'(scale_q.mantissa), Piece, MantissaWidth - 1 - Piece
      ) + Half - (64'(scale_q.mantissa) << (CoordWidth + Piece) >> MantissaWidth)) >> Piece);
      step_q <= over_power(Wide'(scale_q.mantissa), MantissaWidth - 1, scale_q.shift);
      late_flip_q <= flip_q;
    end
  end

  assign coords_o = {
    first_q + (step_q ^ {CoordWidth{late_flip_q}}) + CoordWidth'(late_flip_q), first_q
  };

endmodule
