// pru_bounds, for any position, width, shape and clip box: the centre is snapped, and the box is what the shape
// reaches. A disc's rows are those within its chord at the nearer side of the clip box. The
// enumeration `chord` has the chord.
//
// cut: *pru_chord*/chord_o *pru_setting*/word_o
module prove_bounds (
    input  logic            clk_i,
    input  pru_pkg::token_t token_i,
    input  logic [49:0]     position_i,
    input  logic [19:0]     width_i,
    output logic [1:0]      bad_operands,
    output logic [5:0]      bad_extents,
    output logic [1:0]      bad_clip_box,
    output logic [2:0]      bad_point,
    output logic            reach_a_clipped_box
);

  localparam int Bits = pru_pkg::SpanBits;

  logic [2*54-1:0] extents;
  logic [31:0] tag;
  logic [19:0] width;
  logic [6:0] style;
  logic visible, drawn;

  pru_bounds dut (
      .clk_i, .rst_ni(1'b1), .en_i({64{1'b1}}), .write_en_i('0), .token_i, .state_i('0), .x_i(position_i[24:0]),
      .y_i(position_i[49:25]), .width_i, .tag_o(tag), .style_o(style), .width_o(width), .x_o(extents[53:0]),
      .y_o(extents[107:54]), .visible_o(visible), .drawn_o(drawn));

  (* hierconn *) wire [14:0] \dut.g_axis[0].clip_min_q , \dut.g_axis[0].clip_max_q ;
  (* hierconn *) wire [14:0] \dut.g_axis[1].clip_min_q , \dut.g_axis[1].clip_max_q ;
  (* hierconn *) wire [74:0] \dut.g_axis[0].sides , \dut.g_axis[1].sides ;
  (* hierconn *) wire [pru_pkg::ChordWidth-1:0] \dut.chord ;

  // Lengths are in 512ths of a pixel, and the radius is then the width.
  logic signed [27:0] radius, down, up, reach, span_radius;
  logic [1:0] shape, meets, has_pixels;
  logic is_disc, is_legal;

  assign shape = token_i.style.shape;
  assign is_disc = pru_pkg::HasDiscs && (shape == 1 || shape == 2);
  assign radius = width_i;
  assign is_legal = radius <= 256 * (is_disc ? 256 : 2048) && radius >= (shape == 0 ? 256 : 32);
  assign reach = \dut.chord + 1;
  assign span_radius = (radius >>> (9 - Bits)) + 1;

  always_comb begin
    {down, up} = {radius, radius - 28'sd1};
    if (!is_disc && !token_i.style.multisampling) {down, up} = {radius - 28'sd255, radius - 28'sd257};
    if (shape == 0) {down, up} = {2{28'(256 * (((radius + 128) >>> 8) - 1))}};
  end

  for (genvar axis = 0; axis < 2; axis++) begin : g_axis
    logic signed [27:0] centre, first, last, low, high, clip_min, clip_max, cut_low, cut_high;
    logic [53:0] extent;
    logic trims;

    assign extent = extents[54*axis+:54];
    assign centre = $signed(extent[53:30]);
    assign clip_min = axis == 0 ? \dut.g_axis[0].clip_min_q : \dut.g_axis[1].clip_min_q ;
    assign clip_max = (axis == 0 ? \dut.g_axis[0].clip_max_q : \dut.g_axis[1].clip_max_q ) - 1;
    assign first = (2 * centre - down) >>> 9;
    assign last = (2 * centre + up) >>> 9;
    assign trims = axis == 1 && pru_pkg::HasSpans && is_disc && reach + 2 <= span_radius;
    assign low = trims ? ((centre >>> (8 - Bits)) - reach) >>> Bits : first;
    assign high = trims ? ((centre >>> (8 - Bits)) + reach) >>> Bits : last;
    assign cut_low = low > clip_min ? low : clip_min;
    assign cut_high = high < clip_max ? high : clip_max;
    assign meets[axis] = first <= last && clip_min <= clip_max && first <= clip_max && clip_min <= last;
    assign has_pixels[axis] = cut_low <= cut_high;

    logic [74:0] sides;  // Of the framebuffer, and the least and the greatest of the scissor box and of the viewport.
    logic [14:0] start, beyond;

    always_comb begin
      sides = axis == 0 ? \dut.g_axis[0].sides : \dut.g_axis[1].sides ;
      {start, beyond} = {15'd0, sides[14:0] < 16384 ? sides[14:0] : 15'd16384};
      for (int box = 0; box < 2; box++) begin
        if (box == 0 ? token_i.scissor : token_i.viewport_cut) begin
          if (sides[15+30*box+:15] > start) start = sides[15+30*box+:15];
          if (sides[30+30*box+:15] < beyond) beyond = sides[30+30*box+:15];
        end
      end
    end

    assign bad_clip_box[axis] = clip_min != start || 28'(clip_max + 1) != beyond;
    assign bad_extents[3*axis+:3] = !is_legal ? '0 : {
      extent[53:30] != 24'((position_i[25*axis+:25] + (shape != 0)) >> 1),
      extent[29:2] != {cut_low[13:0], cut_high[13:0]},
      pru_pkg::HasSmooth && extent[1:0] != {low >>> 1 < clip_min >>> 1, high >>> 1 > clip_max >>> 1}
    };
  end

`ifdef HasSpans
  (* hierconn *) wire [pru_pkg::ChordWidth-1:0] \dut.g_chord.u_chord.radius_i , \dut.g_chord.u_chord.distance_i ;
  logic signed [27:0] to_left, past_right;

  assign to_left = (g_axis[0].clip_min <<< Bits) - (g_axis[0].centre >>> (8 - Bits)) - 1;
  assign past_right = (g_axis[0].centre >>> (8 - Bits)) - ((g_axis[0].clip_max + 1) <<< Bits);
  assign bad_operands = !(is_legal && is_disc && visible) ? '0 : {
    \dut.g_chord.u_chord.radius_i != span_radius,
    \dut.g_chord.u_chord.distance_i != (to_left > 0 ? to_left : past_right > 0 ? past_right : 0)
  };
`else
  assign bad_operands = '0;
`endif

  assign bad_point = !is_legal ? '0 : {
    {tag, style, width} != {token_i.word, token_i.style, width_i},
    visible != (&meets && !token_i.unreachable),
    drawn != (visible && has_pixels[1])
  };
  assign reach_a_clipped_box = is_legal && drawn && g_axis[0].centre < 0;

endmodule
