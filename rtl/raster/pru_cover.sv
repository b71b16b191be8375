// From a placed quad to its masks, coverage, alpha and sprite coordinates; a quad a cycle.
//
// The slow operators (two vertical lines of a smooth disc, the reciprocal of a square's width) run
// first; then five stages for each shape, side by side; then one that puts the quad together.
// Stages advance while advance_i is set. valid_i says that the inputs hold a quad.
// visible_o is set if quad_o has a fragment.
module pru_cover (
    input  logic               clk_i,
    input  logic               rst_ni,
    input  logic               advance_i,
    input  logic               valid_i,
    input  logic               last_en_i,   // A quad enters the last stage.
    input  pru_pkg::place_t    place_i,
    input  pru_pkg::geometry_t geometry_i,
    input  logic [        8:0] inside_i,
    output pru_pkg::quad_t     quad_o,
    output logic               visible_o
);

  localparam int Samples = pru_pkg::MaxSamples;
  localparam int RadiusWidth = pru_pkg::RadiusWidth;
  localparam int DiscWidth = pru_pkg::DiscOffsetWidth;
  localparam int CapWidth = pru_pkg::CapWidth;
  localparam int CoordWidth = pru_pkg::CoordWidth;
  localparam int CoverageBits = pru_pkg::CoverageBits;

  // The stage at which each part starts. The caps are due at the third of the shapes' stages.
  localparam int LastAt = pru_pkg::CoverLatency - 1;
  localparam int ShapesAt = LastAt - 5;
  localparam int ReciprocalAt = ShapesAt - pru_pkg::ReciprocalStages;
  localparam int LinesEnd = pru_pkg::LineLatency;

  // Each shape's operators work only on its own quads.
  for (genvar shape = 1; shape < 4; shape++) begin : g_shape
    logic [LastAt-1:0] en, unused_held;

    pru_enables #(
        .Depth(LastAt)
    ) u_enables (
        .clk_i,
        .rst_ni,
        .en_i   (advance_i),
        .valid_i(valid_i && place_i.shared.style.shape == 2'(shape)),
        .en_o   (en),
        .held_o (unused_held)
    );
  end

  localparam int Smooth = 32'(pru_pkg::ShapeSmooth);
  localparam int SampledDisc = 32'(pru_pkg::ShapeSampledDisc);
  localparam int Square = 32'(pru_pkg::ShapeSquare);

  logic [LastAt-1:0] smooth_en, disc_en, square_en, unused_en;
  assign smooth_en = g_shape[Smooth].en;
  assign disc_en   = g_shape[SampledDisc].en;
  assign square_en = g_shape[Square].en;
  assign unused_en = smooth_en | disc_en | square_en;

  pru_pkg::place_t early_place, place, last_place;
  pru_pkg::geometry_t early_geometry, geometry;
  logic [8:0] early_inside, is_inside;
  localparam int QuadWidth = $bits(place) + $bits(geometry) + 9;

  pru_delay #(
      .Width(QuadWidth),
      .Depth(ReciprocalAt)
  ) u_to_reciprocal (
      .clk_i,
      .rst_ni,
      .en_i  (advance_i),
      .data_i({place_i, geometry_i, inside_i}),
      .data_o({early_place, early_geometry, early_inside})
  );

  pru_delay #(
      .Width(QuadWidth),
      .Depth(ShapesAt - ReciprocalAt)
  ) u_to_shapes (
      .clk_i,
      .rst_ni,
      .en_i  (advance_i),
      .data_i({early_place, early_geometry, early_inside}),
      .data_o({place, geometry, is_inside})
  );

  pru_delay #(
      .Width($bits(place)),
      .Depth(LastAt - ShapesAt)
  ) u_to_last (
      .clk_i,
      .rst_ni,
      .en_i  (advance_i),
      .data_i(place),
      .data_o(last_place)
  );

  for (genvar i = 1; i < 3; i++) begin : g_line
    logic [RadiusWidth-1:0] unused_chord;
    logic [DiscWidth-1:0] offset;
    logic [CapWidth-1:0] early_cap, cap;

    assign offset = DiscWidth'(geometry_i.dx) + DiscWidth'(i << pru_pkg::GridBits);

    pru_line u_line (
        .clk_i,
        .en_i    (smooth_en[LinesEnd-1:0]),
        .radius_i(RadiusWidth'(pru_pkg::grid_radius(geometry_i.width))),
        .offset_i(offset),
        .chord_o (unused_chord),
        .cap_o   (early_cap)
    );

    if (LinesEnd == ShapesAt + 2) begin : g_on_time
      assign cap = early_cap;
    end else begin : g_early
      pru_pipe #(
          .Width(CapWidth),
          .Depth(ShapesAt + 2 - LinesEnd)
      ) u_wait (
          .clk_i,
          .en_i  (smooth_en[ShapesAt+1:LinesEnd]),
          .data_i(early_cap),
          .data_o(cap)
      );
    end
  end

  logic [4*CoverageBits-1:0] coverage;

  pru_area u_area (
      .clk_i,
      .en_i        (smooth_en[LastAt-1:ShapesAt]),
      .dx_i        (DiscWidth'(geometry.dx)),
      .dy_i        (DiscWidth'(geometry.dy)),
      .inside_i    (is_inside),
      .leading_i   (geometry.leading),
      .cuts_i      (geometry.cuts),
      .middle_cap_i(g_line[1].cap),
      .right_cap_i (g_line[2].cap),
      .coverage_o  (coverage)
  );

  logic [4*Samples-1:0] sample_mask;

  if (Samples > 1) begin : g_multisample
    logic [4*Samples-1:0] disc_mask, square_mask;

    pru_disc_samples u_disc (
        .clk_i,
        .en_i          (disc_en[LastAt-1:ShapesAt]),
        .dx_i          (DiscWidth'(geometry.dx)),
        .dy_i          (DiscWidth'(geometry.dy)),
        .radius_i      (RadiusWidth'(pru_pkg::grid_radius(geometry.width))),
        .samples_log2_i(place.shared.style.samples_log2),
        .mask_o        (disc_mask)
    );

    pru_square_samples u_square (
        .clk_i,
        .en_i          (square_en[LastAt-1:ShapesAt]),
        .dx_i          (geometry.dx),
        .dy_i          (geometry.dy),
        .radius_i      (pru_pkg::OffsetWidth'(pru_pkg::grid_radius(geometry.width))),
        .samples_log2_i(place.shared.style.samples_log2),
        .mask_o        (square_mask)
    );

    assign sample_mask =
        last_place.shared.style.shape == pru_pkg::ShapeSquare ? square_mask : disc_mask;
  end else begin : g_single_sample
    logic [pru_pkg::SizeWidth-1:0] unused_width;
    assign unused_width = geometry.width;
    assign sample_mask  = '0;
  end

  logic [pru_pkg::ReciprocalWidth-1:0] reciprocal;
  logic [3:0] reciprocal_shift;
  logic [2*CoordWidth-1:0] s, t;

  pru_reciprocal u_reciprocal (
      .clk_i,
      .en_i      (square_en[ShapesAt-1:ReciprocalAt]),
      .width_i   (early_geometry.width),
      .mantissa_o(reciprocal),
      .shift_o   (reciprocal_shift)
  );

  pru_coords u_s (
      .clk_i,
      .en_i      (square_en[LastAt-1:ShapesAt]),
      .offset_i  (geometry.dx),
      .mantissa_i(reciprocal),
      .shift_i   (reciprocal_shift),
      .flip_i    (1'b0),
      .coords_o  (s)
  );

  pru_coords u_t (
      .clk_i,
      .en_i      (square_en[LastAt-1:ShapesAt]),
      .offset_i  (geometry.dy),
      .mantissa_i(reciprocal),
      .shift_i   (reciprocal_shift),
      .flip_i    (place.shared.style.flip_t),
      .coords_o  (t)
  );

  pru_assemble u_assemble (
      .clk_i,
      .en_i      (last_en_i),
      .place_i   (last_place),
      .mask_i    (sample_mask),
      .coverage_i(coverage),
      .s_i       (s),
      .t_i       (t),
      .quad_o,
      .visible_o
  );

endmodule
