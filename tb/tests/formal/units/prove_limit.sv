// pru_limit rounds every float32 down to a fine size, and saturates. A NaN counts as 0, but in SIZE_MAX.
module prove_limit (
    input  logic        clk_i,
    input  logic [31:0] value_i,
    output logic [ 1:0] bad_limit,
    output logic        reach_a_fraction
);

  localparam int Width = pru_pkg::SizeWidth + 1;

  logic [63:0] exact;  // In fine steps, or else 2^40.
  logic is_nan;

  assign exact = value_i[31] || value_i[30:23] == 0 ? 0 :
      value_i[30:23] > 158 ? 64'd1 << 40 : {1'b1, value_i[22:0], 32'b0} >> (181 - pru_pkg::SizeFracBits - value_i[30:23]);
  assign is_nan = &value_i[30:23] && value_i[22:0] != 0;
  assign reach_a_fraction = exact == 3;

  for (genvar is_max = 0; is_max < 2; is_max++) begin : g_limit
    localparam logic [3:0] Index = is_max ? pru_pkg::RegSizeMax : pru_pkg::RegSizeMin;
    logic [Width-1:0] limit;

    pru_limit #(.Index(Index)) dut (
        .clk_i, .rst_ni(1'b1), .write_i(1'b1), .write_index_i(Index), .write_data_i(value_i),
        .state_i({pru_pkg::Registers{value_i}}), .limit_o(limit));

    assign bad_limit[is_max] = limit != ((is_nan ? is_max : exact >> Width != 0) ? 2 ** Width - 1 : is_nan ? 0 : exact);
  end

endmodule
