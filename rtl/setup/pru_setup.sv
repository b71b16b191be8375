// From a vertex to a point with a width, a fade factor and a bounding box.
//
// It takes a vertex when ready_o is set: every SetupInterval ticks at most. With writes in flight,
// a register write takes such a turn too and goes down the same pipeline, where the stage that owns
// the register latches it. Without, it waits until no point is left. Either way it stays in order
// with the points. All stages advance together, unless a point waits at the output.
// flush_i drops the points, but no write. At most one of vertex_valid_i and write_valid_i is set.
// Twin of pru::fixed::SetupUnit.
module pru_setup (
    input  logic                  clk_i,
    input  logic                  rst_ni,
    input  logic                  flush_i,
    output logic                  ready_o,
    input  logic                  vertex_valid_i,
    input  pru_pkg::vertex_beat_t vertex_i,
    input  pru_pkg::state_t       state_i,
    input  logic                  write_valid_i,
    output logic                  write_ready_o,
    input  pru_pkg::index_t       write_index_i,
    input  logic [31:0]           write_data_i,
    output logic                  point_valid_o,
    input  logic                  point_ready_i,
    output pru_pkg::point_t       point_o,
    output logic                  result_valid_o,  // The setup port.
    output pru_pkg::setup_beat_t  result_o,
    output logic                  discard_o,       // A point ends here in this cycle.
    output logic                  busy_o,
    output logic                  blocked_o,
    output logic                  occupied_o
);

  // Once the width is known, fade, bounds and reciprocal run side by side. A feature that is left
  // out has no stages.
  localparam int Stages = pru_pkg::SetupStages;
  localparam int Interval = pru_pkg::SetupInterval;
  localparam int ReciprocalStages = !pru_pkg::HasCoords ? 0 :
      pru_pkg::CoordsByTable ? pru_pkg::ReciprocalTableStages : pru_pkg::ReciprocalStages;
  localparam int DistanceAt = 0;
  localparam int AttenuationAt = DistanceAt + (pru_pkg::HasAttenuation ? pru_pkg::DistanceStages : 0);
  localparam int SizeAt = AttenuationAt + (pru_pkg::HasAttenuation ? pru_pkg::AttenuationStages : 0);
  localparam int FadeAt = SizeAt + pru_pkg::SizeStages;
  localparam int LimitAt = FadeAt - 2;
  localparam int WidthAt = FadeAt + (pru_pkg::HasFade ? 1 : 0);
  localparam int FadedAt = FadeAt + (pru_pkg::HasFade ? pru_pkg::FadeStages : 0);
  localparam int EndAt = pru_pkg::larger(
      FadedAt, WidthAt + pru_pkg::larger(pru_pkg::BoundsStages, ReciprocalStages));
  localparam int BoundsAt = EndAt - pru_pkg::BoundsStages;
  localparam int ReciprocalAt = EndAt - ReciprocalStages;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_setup: its stages are not as many as the model's");
  end

  localparam bit InFlight = pru_pkg::WritesInFlight != 0;
  localparam int LongestPipe = 32;  // The stages here hold few other bits for a stall to govern.
  localparam int SizeWidth = pru_pkg::SizeWidth;
  localparam int FadeWidth = pru_pkg::FadeWidth;
  localparam int FineWidth = pru_pkg::PosWidth + 1;

  logic [Stages-1:0] point_en, points, write_en, writes, token_en;
  logic advance, resting, sends_write, visible, drawn;

  assign point_valid_o = points[Stages-1] && drawn;
  assign discard_o = points[Stages-1] && !visible;
  assign advance = !point_valid_o || point_ready_i;
  assign ready_o = advance && !resting;
  assign write_ready_o = InFlight ? ready_o : !occupied_o;
  assign sends_write = InFlight && write_valid_i;
  assign token_en = point_en | write_en;
  assign busy_o = advance && (vertex_valid_i || resting || (write_valid_i && write_ready_o));
  assign blocked_o = !advance;
  assign occupied_o = points != '0 || writes != '0 || resting;

  pru_pacer #(
      .Interval(Interval)
  ) u_pacer (
      .clk_i,
      .rst_ni,
      .advance_i(advance),
      .valid_i  (vertex_valid_i || sends_write),
      .resting_o(resting)
  );

  pru_enables #(
      .Depth(Stages)
  ) u_points (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i   (advance),
      .valid_i(vertex_valid_i && !resting),
      .en_o   (point_en),
      .held_o (points)
  );

  pru_enables #(
      .Depth(Stages)
  ) u_writes (
      .clk_i,
      .rst_ni,
      .flush_i(1'b0),
      .en_i   (advance),
      .valid_i(sends_write && !resting),
      .en_o   (write_en),
      .held_o (writes)
  );

  // The token, as it enters each part.
  pru_pkg::token_t token, at_attenuation, at_limit, at_fade, at_bounds;
  logic [FineWidth-1:0] given_x, given_y, x, y;
  logic [3*31-1:0] eye;
  logic uses_distance;
  logic [31:0] given_size, size, color, z;

  pru_unpack u_unpack (
      .vertex_i,
      .state_i,
      .write_valid_i,
      .write_index_i,
      .write_data_i,
      .token_o        (token),
      .x_o            (given_x),
      .y_o            (given_y),
      .eye_o          (eye),
      .uses_distance_o(uses_distance),
      .size_o         (given_size)
  );

  // All four start at one stage, so synthesis gives them the same registers. While the state stands
  // still, only the tag and `unreachable` need any.
  localparam int TokenWidth = $bits(token);
  localparam logic [TokenWidth-1:0] Carried =
      InFlight ? {TokenWidth{1'b1}} : {32'hffff_ffff, {(TokenWidth - 33) {1'b0}}, 1'b1};
  logic [4*TokenWidth-1:0] taps;
  assign {at_bounds, at_fade, at_limit, at_attenuation} = taps;

  for (genvar n = 0; n < 4; n++) begin : g_tap
    localparam int TapAt = n == 0 ? AttenuationAt : n == 1 ? LimitAt : n == 2 ? FadeAt : BoundsAt;
    logic [TokenWidth-1:0] carried;
    assign taps[n*TokenWidth+:TokenWidth] = carried & Carried | token & ~Carried;

    pru_pipe #(
        .Width(TokenWidth), .Stages(Stages), .Interval(Interval), .From(0), .To(TapAt)
    ) u_token (
        .clk_i,
        .en_i  (token_en),
        .data_i(token),
        .data_o(carried)
    );
  end

  pru_pipe #(
      .Width(32), .Stages(Stages), .Interval(Interval), .From(0), .To(SizeAt)
  ) u_to_size (
      .clk_i,
      .en_i  (point_en),
      .data_i(given_size),
      .data_o(size)
  );

  pru_delay #(
      .Width(2 * FineWidth), .Stages(Stages), .Interval(Interval), .From(0), .To(BoundsAt),
      .LongestPipe(LongestPipe)
  ) u_position (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i  (point_en),
      .data_i({given_x, given_y}),
      .data_o({x, y})
  );

  pru_delay #(
      .Width(64), .Stages(Stages), .Interval(Interval), .From(0), .To(EndAt),
      .LongestPipe(LongestPipe)
  ) u_payload (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i  (point_en),
      .data_i({vertex_i.color, vertex_i.z}),
      .data_o({color, z})
  );

  logic [pru_pkg::RsqrtBits:0] factor;
  logic [9:0] shift;
  logic infinite;

  if (pru_pkg::HasAttenuation) begin : g_attenuation
    logic [pru_pkg::DistanceStages-1:0] distance_en, unused_held;
    logic [7:0] exponent;
    logic [pru_pkg::DistanceBits:0] length;
    logic [pru_pkg::DistanceBits+2:0] square;

    pru_enables #(
        .Depth(pru_pkg::DistanceStages)
    ) u_distant (
        .clk_i,
        .rst_ni,
        .flush_i,
        .en_i   (advance),
        .valid_i(point_en[DistanceAt] && uses_distance),
        .en_o   (distance_en),
        .held_o (unused_held)
    );

    pru_distance u_distance (
        .clk_i,
        .en_i      (distance_en),
        .eye_i     (eye),
        .exponent_o(exponent),
        .length_o  (length),
        .square_o  (square)
    );

    pru_attenuation u_attenuation (
        .clk_i,
        .rst_ni,
        .en_i         (point_en[SizeAt-1:AttenuationAt]),
        .write_i      (write_en[AttenuationAt]),
        .write_index_i(at_attenuation.index),
        .write_data_i (at_attenuation.word),
        .state_i,
        .attenuate_i  (at_attenuation.attenuate),
        .exponent_i   (exponent),
        .length_i     (length),
        .square_i     (square),
        .factor_o     (factor),
        .shift_o      (shift),
        .infinite_o   (infinite)
    );
  end else begin : g_no_attenuation
    logic unused_eye;
    assign unused_eye = ^{eye, uses_distance};
    assign {factor, shift, infinite} = '0;
  end

  logic [SizeWidth-1:0] early_derived, derived, early_width, bounds_width, width;
  logic [FadeWidth-1:0] fade;

  pru_size u_size (
      .clk_i,
      .rst_ni,
      .en_i      (point_en[FadeAt-1:SizeAt]),
      .size_i    (size),
      .factor_i  (factor),
      .shift_i   (shift),
      .infinite_i(infinite),
      .write_i   (write_en[LimitAt]),
      .token_i   (at_limit),
      .state_i,
      .derived_o (early_derived)
  );

  if (pru_pkg::HasFade) begin : g_fade
    logic [pru_pkg::FadeStages-1:0] fading_en, unused_held;
    logic [FadeWidth-1:0] early_fade;

    pru_enables #(
        .Depth(pru_pkg::FadeStages)
    ) u_fading (
        .clk_i,
        .rst_ni,
        .flush_i,
        .en_i   (advance),
        .valid_i(point_en[FadeAt] && at_fade.fades),
        .en_o   (fading_en),
        .held_o (unused_held)
    );

    pru_fade u_fade (
        .clk_i,
        .rst_ni,
        .en_i        (point_en[FadedAt-1:FadeAt]),
        .fading_en_i (fading_en),
        .write_i     (write_en[FadeAt]),
        .write_index_i(at_fade.index),
        .write_data_i(at_fade.word),
        .state_i,
        .disc_i      (pru_pkg::is_disc(at_fade.style.shape)),
        .derived_i   (early_derived),
        .width_o     (early_width),
        .fade_o      (early_fade)
    );

    pru_pipe #(
        .Width(FadeWidth), .Stages(Stages), .Interval(Interval), .From(FadedAt), .To(EndAt)
    ) u_faded (
        .clk_i,
        .en_i  (point_en),
        .data_i(early_fade),
        .data_o(fade)
    );

    pru_pipe #(
        .Width(SizeWidth), .Stages(Stages), .Interval(Interval), .From(FadeAt), .To(EndAt)
    ) u_derived (
        .clk_i,
        .en_i  (point_en),
        .data_i(early_derived),
        .data_o(derived)
    );
  end else begin : g_no_fade
    assign early_width = early_derived;
    assign derived = width;
    assign fade = '0;
  end

  logic [31:0] tag;
  pru_pkg::style_t style;
  pru_pkg::extent_t columns, rows;
  pru_pkg::scale_t scale;

  pru_pipe #(
      .Width(SizeWidth), .Stages(Stages), .Interval(Interval), .From(WidthAt), .To(BoundsAt)
  ) u_width (
      .clk_i,
      .en_i  (point_en),
      .data_i(early_width),
      .data_o(bounds_width)
  );

  pru_bounds u_bounds (
      .clk_i,
      .rst_ni,
      .en_i      (point_en[EndAt-1:BoundsAt]),
      .write_en_i(write_en[EndAt-1:BoundsAt]),
      .token_i   (at_bounds),
      .state_i,
      .x_i       (x),
      .y_i       (y),
      .width_i   (bounds_width),
      .tag_o     (tag),
      .style_o   (style),
      .width_o   (width),
      .x_o       (columns),
      .y_o       (rows),
      .visible_o (visible),
      .drawn_o   (drawn)
  );

  if (pru_pkg::HasCoords) begin : g_coords
    logic [SizeWidth-1:0] square_width;

    pru_pipe #(
        .Width(SizeWidth), .Stages(Stages), .Interval(Interval), .From(WidthAt), .To(ReciprocalAt)
    ) u_width (
        .clk_i,
        .en_i  (point_en),
        .data_i(early_width),
        .data_o(square_width)
    );

    if (pru_pkg::CoordsByTable) begin : g_table
      pru_reciprocal_table u_reciprocal (
          .clk_i,
          .en_i   (point_en[EndAt-1:ReciprocalAt]),
          .width_i(square_width),
          .scale_o(scale)
      );
    end else begin : g_divide
      pru_reciprocal u_reciprocal (
          .clk_i,
          .en_i   (point_en[EndAt-1:ReciprocalAt]),
          .width_i(square_width),
          .scale_o(scale)
      );
    end
  end else begin : g_no_coords
    assign scale = '0;
  end

  logic unused_tokens;
  assign unused_tokens = ^{at_attenuation, at_fade};

  assign point_o = {color, z, tag, style, fade, scale, width, columns, rows};

  assign result_valid_o = pru_pkg::HasSetupPort && points[Stages-1] && visible && advance;
  assign result_o = !pru_pkg::HasSetupPort ? '0 : {
    16'(style.shape),
    16'(pru_pkg::fade_of(fade)),
    32'(derived),
    32'(width),
    32'($signed(rows.centre)),
    32'($signed(columns.centre)),
    tag
  };

endmodule
