// One arithmetic unit, with its ports as words in the order of its own list.
//
// A word is cut to an input's width, and an output is padded with zeros. The latency is the width
// of the unit's own en_i, so a stage that is added there needs no change here.
module pru_unit #(
    parameter logic [63:0] Name = "",
    parameter int A = 0, B = 0, C = 0, D = 0,
    parameter int Interval = 1
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        advance_i,
    input  logic [63:0] en_i,
    input  logic [63:0] in_i [10],
    output logic [63:0] out_o[4],
    output int          latency_o
);

  import pru_pkg::*;

  if (Name == "isqrt") begin : g_isqrt
    pru_isqrt #(.Width(A), .Interval(Interval)) u (
        .clk_i, .en_i(en_i), .radicand_i(in_i[0]), .root_o(out_o[0]), .inexact_o(out_o[1]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "divide") begin : g_divide
    pru_divide #(.Width(A), .Bits(B), .Interval(Interval)) u (
        .clk_i, .en_i(en_i), .dividend_i(in_i[0]), .divisor_i(in_i[1]), .quotient_o(out_o[0]),
        .rest_o(out_o[1]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "mul") begin : g_mul
    pru_mul #(.WidthA(A), .WidthB(B), .Signed(C), .Width(D), .Interval(Interval)) u (
        .clk_i, .en_i(en_i), .a_i(in_i[0]), .b_i(in_i[1]), .product_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "squares") begin : g_mul_self
    pru_mul_self #(.Width(A), .Count(B), .Interval(Interval)) u (
        .clk_i, .en_i(en_i), .values_i({A'(in_i[2]), A'(in_i[1]), A'(in_i[0])}), .sum_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "constant") begin : g_mul_constant
    pru_mul_constant #(.Width(A), .Factor(B), .Signed(C), .ProductWidth(D)) u (
        .clk_i, .en_i(en_i), .value_i(in_i[0]), .product_o(out_o[0]));
    assign latency_o = 1;

  end else if (Name == "scale") begin : g_scale
    pru_scale #(.InWidth(A), .Width(B), .ShiftWidth(C)) u (
        .clk_i, .en_i(en_i), .value_i(in_i[0]), .shift_i(in_i[1]), .value_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "normal") begin : g_normalize
    logic [63:0] value, zeros;
    pru_normalize #(.Width(A)) u (.value_i(in_i[0]), .value_o(value), .zeros_o(zeros));
    always_ff @(posedge clk_i) if (en_i[0]) {out_o[0], out_o[1]} <= {value, zeros};
    assign latency_o = 1;

  end else if (Name == "rsqrt") begin : g_rsqrt
    pru_rsqrt #(.Bits(A)) u (
        .clk_i, .en_i(en_i), .fraction_i(in_i[0]), .odd_i(in_i[1]), .root_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "cordic") begin : g_cordic
    pru_cordic #(.Width(A), .AngleBits(B), .Steps(C), .StepsPerStage(D)) u (
        .clk_i, .en_i(en_i), .x_i(in_i[0]), .y_i(in_i[1]), .angle_o(out_o[0]), .rest_o(out_o[1]));
    assign out_o[2]  = $bits(u.rest_o);
    assign latency_o = $bits(u.en_i);

  end else if (Name == "limit") begin : g_limit
    localparam index_t Index = A != 0 ? RegSizeMax : RegSizeMin;
    pru_limit #(.Index(Index)) u (
        .clk_i, .rst_ni, .write_i(en_i[0]), .write_index_i(Index), .write_data_i(in_i[0]),
        .state_i('0), .limit_o(out_o[0]));
    assign latency_o = 1;

  end else if (Name == "distance") begin : g_distance
    pru_distance u (
        .clk_i, .en_i(en_i), .eye_i({in_i[2][30:0], in_i[1][30:0], in_i[0][30:0]}),
        .exponent_o(out_o[0]), .length_o(out_o[1]), .square_o(out_o[2]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "factor") begin : g_attenuation
    pru_attenuation u (
        .clk_i, .rst_ni, .en_i(en_i), .write_i(en_i[0] && in_i[0][0]), .write_index_i(in_i[1]),
        .state_i('0), .write_data_i(in_i[2]), .attenuate_i(in_i[3]), .exponent_i(in_i[4]), .length_i(in_i[5]),
        .square_i(in_i[6]), .factor_o(out_o[0]), .shift_o(out_o[1]), .infinite_o(out_o[2]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "fade") begin : g_fade
    logic [FadeStages-1:0] fading_en;
    logic [SizeWidth-1:0] width;
    pru_enables #(.Depth(FadeStages)) u_fading (
        .clk_i, .rst_ni, .flush_i(1'b0), .en_i(advance_i), .valid_i(en_i[0] && in_i[2][0]),
        .en_o(fading_en), .held_o());
    pru_fade u (
        .clk_i, .rst_ni, .en_i(en_i), .write_i(en_i[0] && in_i[0][0]), .write_data_i(in_i[1]),
        .write_index_i(RegFadeThreshold), .state_i('0), .fading_en_i(fading_en), .disc_i(in_i[3]),
        .derived_i(in_i[4]), .width_o(width), .fade_o(out_o[1]));
    pru_pipe #(.Width(SizeWidth), .Stages(FadeStages), .From(1)) u_width (
        .clk_i, .en_i(en_i), .data_i(width), .data_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "chord") begin : g_chord
    pru_chord #(.Interval(Interval)) u (
        .clk_i, .en_i(en_i), .radius_i(in_i[0]), .distance_i(in_i[1]), .chord_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "line") begin : g_line
    pru_cap_cordic u (
        .clk_i, .en_i(en_i), .radius_i(in_i[0]), .offset_i(in_i[1]), .cap_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "quarter") begin : g_quarter
    pru_quarter u (.clk_i, .en_i(en_i), .square_i(in_i[0]), .quarter_o(out_o[0]));
    assign latency_o = 1;

  end else if (Name == "area" || Name == "disc") begin : g_with_room
    // Both take dx, dy and r^2, and go through pru_room first.
    logic [RoomWidth-1:0] room;
    logic [7*64-1:0] at[RoomStages+2];
    assign at[0] = {in_i[6], in_i[5], in_i[4], in_i[3], in_i[2], in_i[1], in_i[0]};
    for (genvar k = 1; k < RoomStages + 2; k++) begin : g_stage
      always_ff @(posedge clk_i) if (en_i[k-1]) at[k] <= at[k-1];
    end
    pru_room u_room (
        .clk_i, .en_i(en_i), .dx_i(in_i[0]), .dy_i(in_i[1]), .square_i(at[RoomStages-1] >> 128),
        .room_o(room));

    if (Name == "area") begin : g_area
      pru_area u (
          .clk_i, .en_i(en_i >> RoomStages), .dx_i(at[RoomStages]), .dy_i(at[RoomStages] >> 64),
          .room_i(room), .quarter_i(at[RoomStages+1] >> 192),
          .column_caps_i(at[RoomStages+1] >> 256), .row_caps_i(at[RoomStages+1] >> 320),
          .coverages_o(out_o[0]), .pixels_o(out_o[1]));
      assign latency_o = RoomStages + $bits(u.en_i);
    end else begin : g_disc_samples
      pru_disc_samples u (
          .clk_i, .en_i(en_i >> RoomStages), .dx_i(at[RoomStages]), .dy_i(at[RoomStages] >> 64),
          .room_i(room), .samples_log2_i(at[RoomStages] >> 192), .masks_o(out_o[0]));
      assign latency_o = RoomStages + $bits(u.en_i);
    end

  end else if (Name == "coords") begin : g_coords
    scale_t scale;
    logic [OffsetWidth-1:0] offset;
    logic flip;
    pru_reciprocal u_reciprocal (.clk_i, .en_i(en_i), .width_i(in_i[0]), .scale_o(scale));
    pru_pipe #(.Width(OffsetWidth + 1), .Stages(ReciprocalStages)) u_beside (
        .clk_i, .en_i(en_i), .data_i({OffsetWidth'(in_i[1]), in_i[2][0]}), .data_o({offset, flip}));
    pru_coords u (
        .clk_i, .en_i(en_i >> ReciprocalStages), .offset_i(offset), .scale_i(scale), .flip_i(flip),
        .coords_o(out_o[0]));
    assign latency_o = ReciprocalStages + $bits(u.en_i);

  end else if (Name == "alpha") begin : g_alpha
    logic [7:0] alpha;
    pru_alpha u (
        .smooth_i(in_i[0]), .alpha_i(in_i[1]), .coverage_i(in_i[2]), .fade_i(in_i[3]),
        .alpha_o(alpha));
    always_ff @(posedge clk_i) if (en_i[0]) out_o[0] <= alpha;
    assign latency_o = 1;

  end else if (Name == "square") begin : g_square_samples
    pru_square_samples u (
        .clk_i, .en_i(en_i), .dx_i(in_i[0]), .dy_i(in_i[1]), .width_i(in_i[2]),
        .samples_log2_i(in_i[3]), .masks_o(out_o[0]));
    assign latency_o = $bits(u.en_i);
  end

endmodule
