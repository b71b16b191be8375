// From a row to its quads, with their masks, coverage, alpha and sprite coordinates.
//
// The walk takes a quad every QuadInterval ticks. Each shape's operators start as late as they can,
// since their results are wider than their operands, and end together. All stages advance unless
// the last holds a quad and quad_ready_i is clear. A quad with no fragment ends there.
module pru_cover (
    input  logic           clk_i,
    input  logic           rst_ni,
    input  logic           flush_i,
    input  logic           row_valid_i,
    output logic           row_ready_o,
    input  pru_pkg::row_t  row_i,
    output logic           quad_valid_o,
    input  logic           quad_ready_i,
    output pru_pkg::quad_t quad_o,
    output logic           busy_o,
    output logic           blocked_o,
    output logic           occupied_o
);

  localparam int Stages = pru_pkg::CoverStages;
  localparam int Interval = pru_pkg::QuadInterval;
  localparam int WalkAt = 0;
  localparam int PlacedAt = WalkAt + 1;
  localparam int DiscsStages = pru_pkg::HasDiscs ? pru_pkg::DiscsStages : 0;
  localparam int SamplesStages = pru_pkg::MaxSamples > 1 ? 2 : 0;
  localparam int CoordsStages = !pru_pkg::HasCoords ? 0 :
      pru_pkg::CoordsByTable ? pru_pkg::CoordsTableStages : pru_pkg::CoordsStages;
  localparam int EndAt = PlacedAt +
      pru_pkg::larger(DiscsStages, pru_pkg::larger(SamplesStages, CoordsStages));
  localparam int SamplesAt = EndAt - SamplesStages;
  localparam int CoordsAt = EndAt - CoordsStages;
  localparam int SquaresAt = SamplesAt < CoordsAt ? SamplesAt : CoordsAt;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_cover: its stages are not as many as the model's");
  end

  localparam int Samples = pru_pkg::MaxSamples;
  localparam int CoordWidth = pru_pkg::CoordWidth;

  logic [Stages-1:0] quad_en, quads;
  logic advance, resting, row_starts, row_ends, visible;

  assign advance = !quads[Stages-1] || quad_ready_i;
  assign row_ready_o = advance && !resting && row_ends;
  assign quad_valid_o = quads[Stages-1] && visible;
  assign busy_o = advance && (row_valid_i || resting);
  assign blocked_o = !advance;
  assign occupied_o = quads != '0 || resting;

  pru_pacer #(
      .Interval(Interval)
  ) u_pacer (
      .clk_i,
      .rst_ni,
      .advance_i(advance),
      .valid_i  (row_valid_i),
      .resting_o(resting)
  );

  pru_enables #(
      .Depth(Stages)
  ) u_enables (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i   (advance),
      .valid_i(row_valid_i && !resting),
      .en_o   (quad_en),
      .held_o (quads)
  );

  pru_pkg::place_t walked_place, place;
  pru_pkg::geometry_t geometry;
  pru_pkg::turn_t turn;

  pru_walk u_walk (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i      (quad_en[WalkAt]),
      .row_i,
      .first_o   (row_starts),
      .last_o    (row_ends),
      .place_o   (walked_place),
      .geometry_o(geometry),
      .turn_o    (turn)
  );

  pru_delay #(
      .Width($bits(place)), .Stages(Stages), .Interval(Interval), .From(PlacedAt), .To(EndAt)
  ) u_place (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i  (quad_en),
      .data_i(walked_place),
      .data_o(place)
  );

  // pru_discs carries the geometry for the squares too, so that it is held only once.
  pru_pkg::geometry_t at_squares, at_samples, at_coords;
  logic [4*Samples-1:0] disc_masks, square_masks;
  logic [3:0] smooth_pixels;
  logic [pru_pkg::CoveragesWidth-1:0] coverages;
  logic [2*CoordWidth-1:0] s, t;

  if (pru_pkg::HasDiscs) begin : g_discs
    pru_discs #(
        .TapAt(SquaresAt)
    ) u_discs (
        .clk_i,
        .rst_ni,
        .flush_i,
        .advance_i   (advance),
        .valid_i     (row_valid_i && !resting),
        .en_i        (quad_en),
        .row_i,
        .row_starts_i(row_starts),
        .geometry_i  (geometry),
        .turn_i      (turn),
        .tap_o       (at_squares),
        .masks_o     (disc_masks),
        .pixels_o    (smooth_pixels),
        .coverages_o (coverages)
    );
  end else begin : g_no_discs
    logic unused_turn;
    assign unused_turn = ^{turn, row_starts};
    assign {disc_masks, smooth_pixels, coverages} = '0;

    pru_pipe #(
        .Width($bits(geometry)), .Stages(Stages), .Interval(Interval),
        .From(PlacedAt), .To(SquaresAt)
    ) u_to_squares (
        .clk_i,
        .en_i  (quad_en),
        .data_i(geometry),
        .data_o(at_squares)
    );
  end

  // The squares' operators work only on squares.
  logic [Stages-1:0] square_en;
  logic unused_fields;
  assign unused_fields = ^{at_samples, at_coords, square_en};

  if (SquaresAt < EndAt) begin : g_squares
    logic [EndAt-SquaresAt-1:0] en, unused_held;
    assign square_en = {en, {SquaresAt{1'b0}}};

    pru_enables #(
        .Depth(EndAt - SquaresAt)
    ) u_enables (
        .clk_i,
        .rst_ni,
        .flush_i,
        .en_i   (advance),
        .valid_i(quad_en[SquaresAt] && at_squares.style.shape == pru_pkg::ShapeSquare),
        .en_o   (en),
        .held_o (unused_held)
    );
  end else begin : g_plain_squares
    assign square_en = '0;
  end

  pru_pipe #(
      .Width($bits(geometry)), .Stages(Stages), .Interval(Interval),
      .From(SquaresAt), .To(SamplesAt)
  ) u_to_samples (
      .clk_i,
      .en_i  (square_en),
      .data_i(at_squares),
      .data_o(at_samples)
  );

  pru_pipe #(
      .Width($bits(geometry)), .Stages(Stages), .Interval(Interval), .From(SquaresAt), .To(CoordsAt)
  ) u_to_coords (
      .clk_i,
      .en_i  (square_en),
      .data_i(at_squares),
      .data_o(at_coords)
  );

  if (Samples > 1) begin : g_multisample
    pru_square_samples u_square (
        .clk_i,
        .en_i          (square_en[EndAt-1:SamplesAt]),
        .dx_i          (at_samples.dx),
        .dy_i          (at_samples.dy),
        .width_i       (at_samples.width),
        .samples_log2_i(at_samples.style.samples_log2),
        .masks_o       (square_masks)
    );
  end else begin : g_single_sample
    assign square_masks = '0;
  end

  logic [4*CoordWidth-1:0] coords;
  assign {t, s} = coords;

  for (genvar axis = 0; axis < 2; axis++) begin : g_axis
    if (!pru_pkg::HasCoords) begin : g_no_coords
      assign coords[2*CoordWidth*axis+:2*CoordWidth] = '0;
    end else if (pru_pkg::CoordsByTable) begin : g_table
      pru_coords_table #(
          .Flips(axis == 1)
      ) u_coords (
          .clk_i,
          .en_i    (square_en[EndAt-1:CoordsAt]),
          .offset_i(axis == 0 ? at_coords.dx : at_coords.dy),
          .scale_i (at_coords.scale),
          .flip_i  (at_coords.style.flip_t),
          .coords_o(coords[2*CoordWidth*axis+:2*CoordWidth])
      );
    end else begin : g_divide
      pru_coords #(
          .Flips(axis == 1)
      ) u_coords (
          .clk_i,
          .en_i    (square_en[EndAt-1:CoordsAt]),
          .offset_i(axis == 0 ? at_coords.dx : at_coords.dy),
          .scale_i (at_coords.scale),
          .flip_i  (at_coords.style.flip_t),
          .coords_o(coords[2*CoordWidth*axis+:2*CoordWidth])
      );
    end
  end

  pru_assemble u_assemble (
      .place_i        (place),
      .disc_masks_i   (disc_masks),
      .square_masks_i (square_masks),
      .smooth_pixels_i(smooth_pixels),
      .coverages_i    (coverages),
      .s_i            (s),
      .t_i            (t),
      .quad_o,
      .visible_o      (visible)
  );

endmodule
