// One arithmetic unit, with its ports as words in the order of its own list.
//
// A word is cut to an input's width, and an output is padded with zeros. The latency is the width
// of the unit's own en_i, so a stage that is added there needs no change here.
module pru_unit #(
    parameter logic [63:0] Name = "",
    parameter int A = 0, B = 0, C = 0, D = 0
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
    pru_isqrt #(.Width(A), .StepsPerStage(B)) u (
        .clk_i, .en_i(en_i), .radicand_i(in_i[0]), .root_o(out_o[0]), .inexact_o(out_o[1]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "divide") begin : g_divide
    pru_divide #(.Width(A), .Bits(B), .StepsPerStage(C)) u (
        .clk_i, .en_i(en_i), .dividend_i(in_i[0]), .divisor_i(in_i[1]), .quotient_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "mul") begin : g_mul
    pru_mul #(.WidthA(A), .WidthB(B), .Signed(C), .Width(D)) u (
        .clk_i, .en_i(en_i), .a_i(in_i[0]), .b_i(in_i[1]), .product_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "scale") begin : g_scale
    pru_scale #(.InWidth(A), .Width(B), .ShiftWidth(C)) u (
        .clk_i, .en_i(en_i), .value_i(in_i[0]), .shift_i(in_i[1]), .value_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "normal") begin : g_normalize
    pru_normalize #(.Width(A)) u (
        .clk_i, .en_i(en_i), .value_i(in_i[0]), .value_o(out_o[0]), .zeros_o(out_o[1]));
    assign latency_o = $bits(u.en_i);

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
    pru_limit #(.NanIsLargest(A)) u (
        .clk_i, .rst_ni, .write_i(en_i[0]), .write_data_i(in_i[0]), .limit_o(out_o[0]));
    assign latency_o = 1;

  end else if (Name == "distance") begin : g_distance
    pru_distance u (
        .clk_i, .en_i(en_i), .eye_i({in_i[2][30:0], in_i[1][30:0], in_i[0][30:0]}),
        .exponent_o(out_o[0]), .length_o(out_o[1]), .square_o(out_o[2]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "factor") begin : g_attenuation
    pru_attenuation u (
        .clk_i, .rst_ni, .en_i(en_i), .write_i(en_i[0] && in_i[0][0]), .write_index_i(in_i[1]),
        .write_data_i(in_i[2]), .attenuate_i(in_i[3]), .exponent_i(in_i[4]), .length_i(in_i[5]),
        .square_i(in_i[6]), .factor_o(out_o[0]), .shift_o(out_o[1]), .infinite_o(out_o[2]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "fade") begin : g_fade
    logic [FadeLatency-1:0] fading_en;
    pru_enables #(.Depth(FadeLatency)) u_fading (
        .clk_i, .rst_ni, .en_i(advance_i), .valid_i(en_i[0] && in_i[2][0]), .en_o(fading_en),
        .held_o());
    pru_fade u (
        .clk_i, .rst_ni, .en_i(en_i), .write_i(en_i[0] && in_i[0][0]), .write_data_i(in_i[1]),
        .fading_en_i(fading_en), .disc_i(in_i[3]), .derived_i(in_i[4]), .derived_o(out_o[0]),
        .width_o(out_o[1]), .fade_o(out_o[2]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "line") begin : g_line
    pru_line u (
        .clk_i, .en_i(en_i), .radius_i(in_i[0]), .offset_i(in_i[1]), .chord_o(out_o[0]),
        .cap_o(out_o[1]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "quarter") begin : g_quarter
    pru_quarter u (.clk_i, .en_i(en_i), .radius_i(in_i[0]), .quarter_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "area") begin : g_area
    cuts_t cuts;
    logic [CapWidth-1:0] middle_cap, right_cap;
    assign cuts.bands = in_i[4];
    assign cuts.left_cap = in_i[5];
    pru_pipe #(.Width(2 * CapWidth), .Depth(2)) u_late_caps (
        .clk_i, .en_i(en_i), .data_i({CapWidth'(in_i[6]), CapWidth'(in_i[7])}),
        .data_o({middle_cap, right_cap}));
    pru_area u (
        .clk_i, .en_i(en_i), .dx_i(in_i[0]), .dy_i(in_i[1]), .inside_i(in_i[2]),
        .leading_i(in_i[3]), .cuts_i(cuts), .middle_cap_i(middle_cap), .right_cap_i(right_cap),
        .coverage_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "coords") begin : g_coords
    logic [ReciprocalWidth-1:0] mantissa;
    logic [3:0] shift;
    logic [OffsetWidth-1:0] offset;
    logic flip;
    pru_reciprocal u_reciprocal (
        .clk_i, .en_i(en_i), .width_i(in_i[0]), .mantissa_o(mantissa), .shift_o(shift));
    pru_pipe #(.Width(OffsetWidth + 1), .Depth(ReciprocalStages)) u_beside (
        .clk_i, .en_i(en_i), .data_i({OffsetWidth'(in_i[1]), in_i[2][0]}), .data_o({offset, flip}));
    pru_coords u (
        .clk_i, .en_i(en_i >> ReciprocalStages), .offset_i(offset), .mantissa_i(mantissa),
        .shift_i(shift), .flip_i(flip), .coords_o(out_o[0]));
    assign latency_o = ReciprocalStages + $bits(u.en_i);

  end else if (Name == "alpha") begin : g_alpha
    pru_alpha u (
        .clk_i, .en_i(en_i), .fragment_i(in_i[0]), .smooth_i(in_i[1]), .alpha_i(in_i[2]),
        .coverage_i(in_i[3]), .fade_i(in_i[4]), .alpha_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "disc") begin : g_disc_samples
    pru_disc_samples u (
        .clk_i, .en_i(en_i), .dx_i(in_i[0]), .dy_i(in_i[1]), .radius_i(in_i[2]),
        .samples_log2_i(in_i[3]), .mask_o(out_o[0]));
    assign latency_o = $bits(u.en_i);

  end else if (Name == "square") begin : g_square_samples
    pru_square_samples u (
        .clk_i, .en_i(en_i), .dx_i(in_i[0]), .dy_i(in_i[1]), .radius_i(in_i[2]),
        .samples_log2_i(in_i[3]), .mask_o(out_o[0]));
    assign latency_o = $bits(u.en_i);
  end

endmodule
