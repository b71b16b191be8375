// The operators for a disc's quad: its sample masks, or its pixels and their coverage.
//
// Stages are numbered as in pru_cover. The row is that of the quad which enters the first; the
// geometry and the turn come a stage later. tap_o is the geometry as it enters stage TapAt.
module pru_discs #(
    parameter  int TapAt  = 1,
    localparam int Stages = 1 + pru_pkg::DiscsStages
) (
    input  logic                               clk_i,
    input  logic                               rst_ni,
    input  logic                               flush_i,
    input  logic                               advance_i,
    input  logic                               valid_i,
    input  logic [                 Stages-1:0] en_i,
    input  pru_pkg::row_t                      row_i,
    input  logic                               row_starts_i,
    input  pru_pkg::geometry_t                 geometry_i,
    input  pru_pkg::turn_t                     turn_i,
    output pru_pkg::geometry_t                 tap_o,
    output logic [  4*pru_pkg::MaxSamples-1:0] masks_o,       // Of a sampled disc.
    output logic [                        3:0] pixels_o,      // That meet a smooth disc.
    output logic [pru_pkg::CoveragesWidth-1:0] coverages_o
);

  localparam int Interval = pru_pkg::QuadInterval;
  localparam int PlacedAt = 1;
  localparam int AreaAt = Stages - 3;
  localparam int CapsAt = AreaAt + 1;
  localparam int SamplesAt = Stages - pru_pkg::DiscSamplesStages;
  localparam int RoomEndAt = pru_pkg::HasSampled ? SamplesAt : AreaAt;
  localparam int RoomAt = RoomEndAt - pru_pkg::RoomStages;
  // r^2 is due in the room's last stage, and three stages before the end of a quad's first line.
  localparam int LinesSquareAt = pru_pkg::HasSmooth ? pru_pkg::LineStages - 3 : Stages;
  localparam int SquareAt = (LinesSquareAt < RoomEndAt - 1 ? LinesSquareAt : RoomEndAt - 1) - 1;

  if (RoomAt < PlacedAt) begin : g_wrong_stages
    $error("pru_discs: the room would start before the walk has placed the quad");
  end

  localparam int DiscWidth = pru_pkg::DiscOffsetWidth;
  localparam int RadiusWidth = pru_pkg::RadiusWidth;
  localparam int SquareWidth = 2 * RadiusWidth - 1;
  localparam int RoomWidth = pru_pkg::RoomWidth;

  // Each shape's operators work only on its own quads.
  logic [Stages-1:0] smooth_en, sampled_en, disc_en, smooth_held, unused_sampled;
  logic is_smooth;

  assign is_smooth = valid_i && pru_pkg::is_smooth(row_i.shared.style.shape);
  assign disc_en = smooth_en | sampled_en;

  pru_enables #(
      .Depth(Stages)
  ) u_smooth (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i   (advance_i),
      .valid_i(is_smooth),
      .en_o   (smooth_en),
      .held_o (smooth_held)
  );

  pru_enables #(
      .Depth(Stages)
  ) u_sampled (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i   (advance_i),
      .valid_i(valid_i && pru_pkg::HasSampled &&
               row_i.shared.style.shape == pru_pkg::ShapeSampledDisc),
      .en_o   (sampled_en),
      .held_o (unused_sampled)
  );

  // These all start at one stage, so synthesis gives them the same registers.
  pru_pkg::geometry_t at_square, at_room, at_samples, at_area;

  pru_pipe #(
      .Width($bits(at_room)), .Stages(Stages), .Interval(Interval), .From(PlacedAt), .To(TapAt)
  ) u_tap (
      .clk_i,
      .en_i,
      .data_i(geometry_i),
      .data_o(tap_o)
  );

  pru_pipe #(
      .Width($bits(at_room)), .Stages(Stages), .Interval(Interval), .From(PlacedAt), .To(SquareAt)
  ) u_to_square (
      .clk_i,
      .en_i,
      .data_i(geometry_i),
      .data_o(at_square)
  );

  pru_pipe #(
      .Width($bits(at_room)), .Stages(Stages), .Interval(Interval), .From(PlacedAt), .To(RoomAt)
  ) u_to_room (
      .clk_i,
      .en_i,
      .data_i(geometry_i),
      .data_o(at_room)
  );

  logic [SquareWidth-1:0] square, room_square;  // r^2, with twice the grid's fraction bits.
  logic [RoomWidth-1:0] room;

  pru_mul_self #(
      .Width(RadiusWidth), .SumWidth(SquareWidth)
  ) u_square (
      .clk_i,
      .en_i    (disc_en[SquareAt]),
      .values_i(RadiusWidth'(pru_pkg::grid_radius(at_square.width))),
      .sum_o   (square)
  );

  pru_pipe #(
      .Width(SquareWidth), .Stages(Stages), .Interval(Interval),
      .From(SquareAt + 1), .To(RoomEndAt - 1)
  ) u_room_square (
      .clk_i,
      .en_i  (disc_en),
      .data_i(square),
      .data_o(room_square)
  );

  pru_room u_room (
      .clk_i,
      .en_i    (disc_en[RoomEndAt-1:RoomAt]),
      .dx_i    (DiscWidth'(at_room.dx)),
      .dy_i    (DiscWidth'(at_room.dy)),
      .square_i(room_square),
      .room_o  (room)
  );

  if (pru_pkg::HasSampled) begin : g_sampled
    pru_pipe #(
        .Width($bits(at_room)), .Stages(Stages), .Interval(Interval),
        .From(PlacedAt), .To(SamplesAt)
    ) u_to_samples (
        .clk_i,
        .en_i,
        .data_i(geometry_i),
        .data_o(at_samples)
    );

    pru_disc_samples u_samples (
        .clk_i,
        .en_i          (sampled_en[Stages-1:SamplesAt]),
        .dx_i          (DiscWidth'(at_samples.dx)),
        .dy_i          (DiscWidth'(at_samples.dy)),
        .room_i        (room),
        .samples_log2_i(at_samples.style.samples_log2),
        .masks_o
    );
  end else begin : g_not_sampled
    assign {masks_o, at_samples} = '0;
  end

  if (pru_pkg::HasSmooth) begin : g_smooth
    logic [SquareWidth-1:0] lines_square, area_square;
    logic [RoomWidth-1:0] area_room;
    logic [3*pru_pkg::CapWidth-1:0] column_caps, row_caps;
    logic [pru_pkg::CapWidth-1:0] quarter;

    pru_pipe #(
        .Width($bits(at_room)), .Stages(Stages), .Interval(Interval), .From(PlacedAt), .To(AreaAt)
    ) u_to_area (
        .clk_i,
        .en_i,
        .data_i(geometry_i),
        .data_o(at_area)
    );

    pru_pipe #(
        .Width(SquareWidth), .Stages(Stages), .Interval(Interval),
        .From(SquareAt + 1), .To(LinesSquareAt)
    ) u_lines_square (
        .clk_i,
        .en_i  (disc_en),
        .data_i(square),
        .data_o(lines_square)
    );

    pru_pipe #(
        .Width(SquareWidth), .Stages(Stages), .Interval(Interval), .From(SquareAt + 1), .To(AreaAt)
    ) u_area_square (
        .clk_i,
        .en_i  (disc_en),
        .data_i(square),
        .data_o(area_square)
    );

    pru_pipe #(
        .Width(RoomWidth), .Stages(Stages), .Interval(Interval), .From(RoomEndAt), .To(AreaAt)
    ) u_area_room (
        .clk_i,
        .en_i  (smooth_en),
        .data_i(room),
        .data_o(area_room)
    );

    pru_lines u_lines (
        .clk_i,
        .rst_ni,
        .flush_i,
        .advance_i,
        .due_i        ({smooth_held[CapsAt-1:0], is_smooth}),
        .row_i,
        .row_starts_i,
        .geometry_i,
        .turn_i,
        .square_i     (lines_square),
        .column_caps_o(column_caps),
        .row_caps_o   (row_caps)
    );

    pru_quarter u_quarter (
        .clk_i,
        .en_i     (smooth_en[AreaAt]),
        .square_i (area_square),
        .quarter_o(quarter)
    );

    pru_area u_area (
        .clk_i,
        .en_i         (smooth_en[Stages-1:AreaAt]),
        .dx_i         (DiscWidth'(at_area.dx)),
        .dy_i         (DiscWidth'(at_area.dy)),
        .room_i       (area_room),
        .quarter_i    (quarter),
        .column_caps_i(column_caps),
        .row_caps_i   (row_caps),
        .pixels_o,
        .coverages_o
    );
  end else begin : g_not_smooth
    assign {pixels_o, coverages_o, at_area} = '0;
  end

  logic unused_fields;
  assign unused_fields =
      ^{row_i, row_starts_i, turn_i, at_square, at_room, at_samples, at_area, disc_en, smooth_held};

endmodule
