// Puts a quad together from what its shape's operators found. The output FIFO is its register.
//
// Fields that the shape does not have are constant.
module pru_assemble #(
    localparam int Samples        = pru_pkg::MaxSamples,
    localparam int CoveragesWidth = pru_pkg::CoveragesWidth,
    localparam int CoordWidth     = pru_pkg::CoordWidth
) (
    input  pru_pkg::place_t           place_i,
    input  logic [     4*Samples-1:0] disc_masks_i,     // These two are read while multisampling.
    input  logic [     4*Samples-1:0] square_masks_i,
    input  logic [               3:0] smooth_pixels_i,  // These two for a smooth disc.
    input  logic [CoveragesWidth-1:0] coverages_i,
    input  logic [  2*CoordWidth-1:0] s_i,              // These two for a square.
    input  logic [  2*CoordWidth-1:0] t_i,
    output pru_pkg::quad_t            quad_o,
    output logic                      visible_o         // quad_o has a fragment.
);

  localparam int CoverageBits = pru_pkg::CoverageBits;
  localparam int AlphasWidth = pru_pkg::AlphasWidth;

  pru_pkg::style_t style;
  logic smooth, square, unused_bits;
  logic [3:0] pixels;
  logic [Samples-1:0] all_samples;
  logic [4*Samples-1:0] sample_masks, masks;
  logic [4*8-1:0] alphas;

  assign style = place_i.shared.style;
  assign smooth = pru_pkg::is_smooth(style.shape);
  assign square = style.shape == pru_pkg::ShapeSquare;
  assign unused_bits = ^{style.flip_t, alphas};
  assign pixels = place_i.pixels & (smooth ? smooth_pixels_i : '1);
  assign all_samples = ~({Samples{1'b1}} << (5'd1 << style.samples_log2));
  assign sample_masks = pru_pkg::HasSampled && !square ? disc_masks_i : square_masks_i;

  for (genvar p = 0; p < 4; p++) begin : g_pixel
    assign masks[p*Samples+:Samples] = !pixels[p] ? '0 :
        Samples > 1 && style.multisampling ? sample_masks[p*Samples+:Samples] : all_samples;

    // Without smooth points all four are the same, and only the first is kept.
    pru_alpha u_alpha (
        .smooth_i  (smooth),
        .alpha_i   (8'(place_i.shared.payload.color >> 24)),
        .coverage_i(CoverageBits'((4 * CoverageBits)'(coverages_i) >> p * CoverageBits)),
        .fade_i    (pru_pkg::fade_of(place_i.shared.fade)),
        .alpha_o   (alphas[p*8+:8])
    );
  end

  assign visible_o = masks != '0;
  assign quad_o.payload = place_i.shared.payload;
  assign quad_o.fade = place_i.shared.fade;
  assign quad_o.quad_x = place_i.quad_x;
  assign quad_o.quad_y = place_i.quad_y;
  assign quad_o.masks = masks;
  assign quad_o.alphas = pru_pkg::HasSmooth || pru_pkg::HasFade ? AlphasWidth'(alphas) : '0;
  assign quad_o.coverages = smooth ? coverages_i : '1;
  assign quad_o.s = pru_pkg::HasCoords && square ? s_i : '0;
  assign quad_o.t = pru_pkg::HasCoords && square ? t_i : '0;

endmodule
