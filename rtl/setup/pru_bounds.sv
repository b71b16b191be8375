// Snaps the position, and cuts the shape's bounding box to the clip box.
//
// Each axis takes two stages. With spans, the rows come after the columns: a disc whose centre is
// beside the clip box reaches only the rows along its chord at the nearer side of that box.
// Register writes pass as tokens. Owns FRAMEBUFFER and the scissor and viewport boxes.
// Twin of SetupUnit::sized, the end of SetupUnit::process and SpanUnit::rows.
module pru_bounds #(
    localparam int SizeWidth = pru_pkg::SizeWidth,
    localparam int FineWidth = pru_pkg::PosWidth + 1,
    localparam int Stages    = pru_pkg::BoundsStages
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  logic [   Stages-1:0] en_i,
    input  logic [   Stages-1:0] write_en_i,
    input  pru_pkg::token_t      token_i,
    input  pru_pkg::state_t      state_i,
    input  logic [FineWidth-1:0] x_i,
    input  logic [FineWidth-1:0] y_i,
    input  logic [SizeWidth-1:0] width_i,
    output logic [         31:0] tag_o,
    output pru_pkg::style_t      style_o,
    output logic [SizeWidth-1:0] width_o,
    output pru_pkg::extent_t     x_o,
    output pru_pkg::extent_t     y_o,
    output logic                 visible_o,   // The bounding box meets the clip box.
    output logic                 drawn_o      // And it has rows left.
);

  localparam int ChordWidth = pru_pkg::ChordWidth;
  localparam int Interval = pru_pkg::SetupInterval;
  localparam int ColumnsAt = 0;
  localparam int ChordAt = ColumnsAt + 1;
  localparam int RowsAt = ColumnsAt +
      (pru_pkg::HasSpans ? 1 + pru_pkg::mul_stages(Interval) + pru_pkg::root_stages(ChordWidth, Interval) : 0);
  localparam int EndAt = RowsAt + 2;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_bounds: its stages are not as many as pru_pkg says");
  end

  localparam int GridBits = pru_pkg::GridBits;
  localparam int GridWidth = pru_pkg::GridPosWidth;
  localparam int PosWidth = pru_pkg::PosWidth;
  localparam int PixelWidth = pru_pkg::PixelWidth;
  localparam int SpanBits = pru_pkg::SpanBits;
  localparam int WholeWidth = GridWidth - GridBits;  // Signed.
  localparam int ReachWidth = pru_pkg::WholeBits + GridBits;  // Signed.
  localparam logic [ReachWidth-1:0] Half = ReachWidth'(1) << (GridBits - 1);
  localparam logic [14:0] LargestFramebuffer = 15'd1 << PixelWidth;
  localparam int IndexWidth = pru_pkg::RegIndexWidth;
  localparam logic [5*IndexWidth-1:0] BoxRegisters = {
    pru_pkg::RegViewportMax,
    pru_pkg::RegViewportMin,
    pru_pkg::RegScissorMax,
    pru_pkg::RegScissorMin,
    pru_pkg::RegFramebuffer
  };

  function automatic logic [14:0] lesser(input logic [14:0] a, input logic [14:0] b);
    lesser = a < b ? a : b;
  endfunction

  function automatic logic signed [WholeWidth-1:0] least(input logic signed [WholeWidth-1:0] a,
                                                         input logic signed [WholeWidth-1:0] b);
    least = a < b ? a : b;
  endfunction

  function automatic logic signed [WholeWidth-1:0] greatest(input logic signed [WholeWidth-1:0] a,
                                                            input logic signed [WholeWidth-1:0] b);
    greatest = a < b ? b : a;
  endfunction

  function automatic logic [WholeWidth-1:0] whole(input logic [GridWidth-1:0] place);
    whole = WholeWidth'(place >> GridBits);
  endfunction

  // {to a place in the first pixel, to one in the last}, from the centre and on the grid. A lone 1
  // is one grid step: it makes an interval half-open.
  function automatic logic [2*ReachWidth-1:0] reaches(
      input logic [SizeWidth-1:0] width, input logic [1:0] shape, input logic multisampling);
    logic [ReachWidth-1:0] radius, down, up;
    radius = ReachWidth'(pru_pkg::grid_radius(width));
    down = radius;
    up = radius - 1'b1;
    if (shape == pru_pkg::ShapeAliased) begin
      // (n - 1) / 2, for the width rounded to n.
      down = ((radius << 1) - Half) >> GridBits << (GridBits - 1);
      up   = down;
    end else if (!pru_pkg::is_disc(shape) && !multisampling) begin
      down = radius - (Half - 1'b1);
      up   = radius - (Half + 1'b1);
    end
    reaches = {down, up};
  endfunction

  // What the rows need waits for them.
  pru_pkg::token_t late_token;
  logic [FineWidth-1:0] late_y;
  logic [SizeWidth-1:0] late_width;
  logic [ChordWidth-1:0] chord;

  pru_pipe #(
      .Width($bits(late_token)), .Stages(Stages), .Interval(Interval), .From(ColumnsAt), .To(RowsAt)
  ) u_token (
      .clk_i,
      .en_i  (en_i | write_en_i),
      .data_i(token_i),
      .data_o(late_token)
  );

  pru_pipe #(
      .Width(FineWidth + SizeWidth), .Stages(Stages), .Interval(Interval),
      .From(ColumnsAt), .To(RowsAt)
  ) u_late (
      .clk_i,
      .en_i,
      .data_i({y_i, width_i}),
      .data_o({late_y, late_width})
  );

  for (genvar axis = 0; axis < 2; axis++) begin : g_axis
    localparam int SnapAt = axis == 0 ? ColumnsAt : RowsAt;
    localparam int CutAt = SnapAt + 1;

    logic [31:0] word;
    pru_pkg::index_t index;
    logic [1:0] shape;
    logic multisampling, scissor, viewport_cut;

    assign {word, index, shape, multisampling, scissor, viewport_cut} = axis == 0 ? {
      token_i.word, token_i.index, token_i.style.shape, token_i.style.multisampling,
      token_i.scissor, token_i.viewport_cut
    } : {
      late_token.word, late_token.index, late_token.style.shape, late_token.style.multisampling,
      late_token.scissor, late_token.viewport_cut
    };

    // This axis's half of FRAMEBUFFER, and of each register of the two boxes.
    logic [5*15-1:0] sides;
    logic [14:0] framebuffer, scissor_min, scissor_max, viewport_min, viewport_max;
    assign {viewport_max, viewport_min, scissor_max, scissor_min} = sides[5*15-1:15];
    assign framebuffer = sides[14] ? LargestFramebuffer : sides[14:0];

    for (genvar n = 0; n < 5; n++) begin : g_register
      logic [31:0] pair;
      assign sides[15*n+:15] = 15'(pair >> 16 * axis);

      pru_setting #(
          .Index(BoxRegisters[n*IndexWidth+:IndexWidth])
      ) u_register (
          .clk_i,
          .rst_ni,
          .write_i      (write_en_i[SnapAt]),
          .write_index_i(index),
          .write_data_i (word),
          .state_i,
          .word_o       (pair)
      );
    end

    logic [FineWidth-1:0] fine;
    logic [PosWidth-1:0] centre_q;
    logic [ReachWidth-1:0] reach_down_q, reach_up_q;
    logic [14:0] clip_min_q, clip_max_q;
    logic is_disc_q, trims, visible_q, drawn_q;
    // The bounding box, and what is left of it along the chord. All are inclusive.
    logic signed [WholeWidth-1:0] first, last, chord_first, chord_last, low, high;
    logic signed [WholeWidth-1:0] clip_min, clip_max, cut_low, cut_high;
    logic [PosWidth+2*PixelWidth+1:0] extent_q;

    assign fine = axis == 0 ? x_i : late_y;
    assign clip_min = WholeWidth'(clip_min_q);
    assign clip_max = WholeWidth'(clip_max_q) - 1'b1;
    assign first = whole(pru_pkg::grid_position(centre_q) - GridWidth'($signed(reach_down_q)));
    assign last = whole(pru_pkg::grid_position(centre_q) + GridWidth'($signed(reach_up_q)));
    assign chord_first = pru_pkg::span_first(centre_q, chord);
    assign chord_last = pru_pkg::span_last(centre_q, chord);
    // A chord that is no shorter than the radius, as it may be near the centre, cuts nothing.
    assign trims = axis == 1 && pru_pkg::HasSpans && is_disc_q &&
        (ReachWidth'(chord) + ReachWidth'(2)) << (GridBits - SpanBits) <= reach_down_q;
    assign low = trims ? chord_first : first;
    assign high = trims ? chord_last : last;
    assign cut_low = greatest(low, clip_min);
    assign cut_high = least(high, clip_max);

    always_ff @(posedge clk_i) begin
      if (en_i[SnapAt]) begin
        // An aliased point rounds down, so that the pixel that holds its centre is exact.
        centre_q <= fine[PosWidth:1] + PosWidth'(fine[0] && shape != pru_pkg::ShapeAliased);
        {reach_down_q, reach_up_q} <= reaches(axis == 0 ? width_i : late_width, shape, multisampling);
        clip_min_q <= ~lesser(scissor ? ~scissor_min : '1, viewport_cut ? ~viewport_min : '1);
        clip_max_q <= lesser(scissor ? lesser(scissor_max, framebuffer) : framebuffer,
                             viewport_cut ? viewport_max : '1);
        is_disc_q <= pru_pkg::is_disc(shape);
      end
      if (en_i[CutAt]) begin
        // A small sprite may lie between two pixel centres, and then `last` is `first` - 1.
        visible_q <= greatest(first, clip_min) <= least(last, clip_max);
        drawn_q <= cut_low <= cut_high;
        extent_q <= {
          centre_q,
          PixelWidth'(cut_low),
          PixelWidth'(cut_high),
          pru_pkg::HasSmooth && low >>> 1 < clip_min >>> 1,
          pru_pkg::HasSmooth && high >>> 1 > clip_max >>> 1
        };
      end
    end
  end

  // Yosys cannot look from one generate block into another.
  logic [PosWidth-1:0] centre_x;
  logic [14:0] clip_left, clip_right;

  assign centre_x = g_axis[0].centre_q;
  assign clip_left = g_axis[0].clip_min_q;
  assign clip_right = g_axis[0].clip_max_q;

  if (pru_pkg::HasSpans) begin : g_chord
    logic [ChordWidth-1:0] radius_q;
    logic [16+SpanBits:0] centre, to_left, past_right;  // Signed, and never too large.

    assign centre = pru_pkg::span_position(centre_x);
    assign to_left = {2'b0, clip_left, {SpanBits{1'b0}}} + ~centre;
    assign past_right = centre - {2'b0, clip_right, {SpanBits{1'b0}}};
    always_ff @(posedge clk_i) if (en_i[ColumnsAt]) radius_q <= pru_pkg::span_radius(width_i);

    pru_chord #(
        .Interval(Interval)
    ) u_chord (
        .clk_i,
        .en_i(en_i[RowsAt:ChordAt]),
        .radius_i(radius_q),
        .distance_i(!to_left[16+SpanBits] ? ChordWidth'(to_left) :
                    !past_right[16+SpanBits] ? ChordWidth'(past_right) : '0),
        .chord_o(chord)
    );
  end else begin : g_whole_box
    logic unused_columns;

    assign unused_columns = ^{centre_x, clip_left, clip_right};
    assign chord = '0;
  end

  logic unreachable, has_columns, unused_rest;
  logic [$bits(style_o)+SizeWidth+32:0] beside;

  assign beside = {late_token.word, late_token.style, late_width, late_token.unreachable};
  assign unused_rest = ^{late_token, g_axis[0].drawn_q};

  pru_pipe #(
      .Width($bits(x_o) + 1), .Stages(Stages), .Interval(Interval), .From(ColumnsAt + 2), .To(EndAt)
  ) u_columns (
      .clk_i,
      .en_i,
      .data_i({g_axis[0].extent_q, g_axis[0].visible_q}),
      .data_o({x_o, has_columns})
  );

  pru_pipe #(
      .Width($bits(beside)), .Stages(Stages), .Interval(Interval), .From(RowsAt), .To(EndAt)
  ) u_beside (
      .clk_i,
      .en_i,
      .data_i(beside),
      .data_o({tag_o, style_o, width_o, unreachable})
  );

  assign y_o = g_axis[1].extent_q;
  assign visible_o = !unreachable && has_columns && g_axis[1].visible_q;
  assign drawn_o = visible_o && (!pru_pkg::HasSpans || g_axis[1].drawn_q);

endmodule
