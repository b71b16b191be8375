// One arithmetic unit that never stalls, for tb/tests/gates. Its first operand counts up by lane.
//
// An operand is cut to the port that takes it. A second result starts at bit 48.
module pru_enumerated #(
    parameter Name = ""
) (
    input  logic        clk_i,
    input  logic [ 9:0] lane_i,
    input  logic [63:0] a_i,
    input  logic [63:0] b_i,
    input  logic [63:0] c_i,
    output logic [63:0] result_o
);

  localparam logic [63:0] On = 64'hffff_ffff_ffff_ffff;

  logic [63:0] a;
  assign a = a_i + lane_i;

  if (Name == "cap" && pru_pkg::CapsByTable) begin : g_cap_table
    pru_cap_table u (.clk_i, .en_i(On), .offset_i(a), .radius_i(b_i), .square_i(c_i), .cap_o(result_o));
  end else if (Name == "cap") begin : g_cap_cordic
    pru_cap_cordic u (.clk_i, .en_i(On), .offset_i(a), .radius_i(b_i), .cap_o(result_o));
  end else if (Name == "quarter") begin : g_quarter
    logic [2*pru_pkg::RadiusWidth-2:0] square;
    pru_mul_self #(.Width(pru_pkg::RadiusWidth), .SumWidth($bits(square))) u_square (
        .clk_i, .en_i(On), .values_i(a), .sum_o(square));
    pru_quarter u (.clk_i, .en_i(On), .square_i(square), .quarter_o(result_o));
  end else if (Name == "square") begin : g_square
    pru_mul_self #(.Width(16), .SumWidth(34)) u (.clk_i, .en_i(On), .values_i(a), .sum_o(result_o));
  end else if (Name == "pairs") begin : g_pairs
    pru_mul_self #(.Width(16), .Count(2)) u (.clk_i, .en_i(On), .values_i({b_i[15:0], a[15:0]}), .sum_o(result_o));
  end else if (Name == "chord") begin : g_chord
    pru_chord u (.clk_i, .en_i(On), .distance_i(a), .radius_i(b_i), .chord_o(result_o));
  end else if (Name == "rsqrt") begin : g_rsqrt
    pru_rsqrt #(.Bits(pru_pkg::RsqrtBits)) u (.clk_i, .en_i(On), .fraction_i(a), .odd_i(b_i), .root_o(result_o));
  end else if (Name == "alpha") begin : g_alpha
    pru_alpha u (.alpha_i(a[7:0]), .smooth_i(a[8]), .coverage_i(b_i), .fade_i(c_i), .alpha_o(result_o));
  end else if (Name == "ratio") begin : g_fade
    pru_fade u (
        .clk_i, .rst_ni(1'b1), .en_i(On), .fading_en_i(On), .write_i(1'b1), .state_i('0), .disc_i(1'b0),
        .write_index_i(pru_pkg::RegFadeThreshold), .write_data_i(b_i), .derived_i(a),
        .width_o(result_o[47:0]), .fade_o(result_o[63:48]));
  end else if (Name == "reciprocal" && pru_pkg::CoordsByTable) begin : g_reciprocal_table
    pru_reciprocal_table u (.clk_i, .en_i(On), .width_i(a), .scale_o(result_o));
  end else if (Name == "reciprocal") begin : g_reciprocal
    pru_reciprocal u (.clk_i, .en_i(On), .width_i(a), .scale_o(result_o));
  end else if (Name == "coords") begin : g_coords
    pru_pkg::scale_t scale;
    if (pru_pkg::CoordsByTable) begin : g_table
      pru_reciprocal_table u_reciprocal (.clk_i, .en_i(On), .width_i(b_i), .scale_o(scale));
      pru_coords_table u (.clk_i, .en_i(On), .offset_i(a), .scale_i(scale), .flip_i(c_i), .coords_o(result_o));
    end else begin : g_divide
      pru_reciprocal u_reciprocal (.clk_i, .en_i(On), .width_i(b_i), .scale_o(scale));
      pru_coords u (.clk_i, .en_i(On), .offset_i(a), .scale_i(scale), .flip_i(c_i), .coords_o(result_o));
    end
  end

endmodule
