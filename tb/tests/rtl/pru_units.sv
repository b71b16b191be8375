// Every arithmetic unit side by side, behind one stream of operand words and result words.
//
// unit_i picks a row of the table, and only that unit is clocked. name_o and parameters_o give
// the row, so the tests need no copy of it. All stages advance while advance_i is set.
module pru_units (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [ 7:0] unit_i,
    output logic [63:0] name_o,           // ASCII; 0 beyond the table.
    output logic [31:0] parameters_o[4],
    output logic [31:0] interval_o,       // The least ticks between its operands.
    input  logic        advance_i,
    input  logic        valid_i,
    input  logic [63:0] operands_i  [10],
    output logic        valid_o,
    output logic [63:0] results_o   [4]
);

  import pru_pkg::*;

  typedef struct packed {
    logic [63:0] name;
    int a, b, c, d, interval;
  } instance_t;

  localparam int VectorWidth = RadiusLog2 + 1 + CordicBits;
  localparam int Count = 48;

  // Narrow operators, which can be tried on every input; then widths that the pipeline uses.
  localparam instance_t Table[Count] = '{
      '{"isqrt", 1, 0, 0, 0, 1},
      '{"isqrt", 7, 0, 0, 0, 1},
      '{"isqrt", 8, 0, 0, 0, 1},
      '{"isqrt", DistanceBits + 1, 0, 0, 0, 1},
      '{"isqrt", DistanceBits + 1, 0, 0, 0, 4},
      '{"isqrt", 30, 0, 0, 0, 16},
      '{"divide", 8, 7, 0, 0, 1},
      '{"divide", 6, 9, 0, 0, 4},
      '{"divide", FadeRatioBits + 3, FadeRatioBits, 0, 0, 1},
      '{"divide", SizeWidth + 1, MantissaWidth, 0, 0, 8},
      '{"mul", 7, 8, 0, 15, 1},
      '{"mul", 8, 7, 1, 15, 1},
      '{"mul", 7, 7, 0, 8, 4},
      '{"mul", 8, 7, 1, 15, 16},
      '{"mul", DistanceBits + 3, CoefficientBits, 0, DistanceBits + 3 + CoefficientBits, 1},
      '{"mul", VectorWidth + 2, RadiusWidth, 1, GridBits + CordicBits + 2, 1},
      '{"squares", RadiusWidth, 1, 0, 0, 1},
      '{"squares", DistanceBits, 3, 0, 0, 1},
      '{"squares", DistanceBits, 3, 0, 0, 4},
      '{"constant", 9, 'h5bb7, 1, 24, 1},
      '{"constant", 9, 'h7ff, 0, 14, 1},
      '{"chord", 0, 0, 0, 0, 1},
      '{"chord", 0, 0, 0, 0, 8},
      '{"scale", 8, 5, 7, 0, 1},
      '{"scale", 5, 11, 6, 0, 1},
      '{"scale", SizeWidth, FadeRatioBits + 3, 9, 0, 1},
      '{"scale", 25 + RsqrtBits, SizeWidth + 1, 11, 0, 1},
      '{"normal", 2, 0, 0, 0, 1},
      '{"normal", 8, 0, 0, 0, 1},
      '{"normal", 13, 0, 0, 0, 1},
      '{"normal", RsqrtBits + 7, 0, 0, 0, 1},
      '{"rsqrt", 6, 0, 0, 0, 1},
      '{"rsqrt", 11, 0, 0, 0, 1},
      '{"rsqrt", RsqrtBits, 0, 0, 0, 1},
      '{"cordic", 8, 12, 5, 3, 1},
      '{"cordic", VectorWidth, VectorWidth - 1, CordicSteps, 2, 1},
      '{"limit", 0, 0, 0, 0, 1},
      '{"limit", 1, 0, 0, 0, 1},
      '{"distance", 0, 0, 0, 0, 1},
      '{"factor", 0, 0, 0, 0, 1},
      '{"fade", 0, 0, 0, 0, 1},
      '{"line", 0, 0, 0, 0, 1},
      '{"quarter", 0, 0, 0, 0, 1},
      '{"area", 0, 0, 0, 0, 1},
      '{"coords", 0, 0, 0, 0, 1},
      '{"alpha", 0, 0, 0, 0, 1},
      '{"disc", 0, 0, 0, 0, 1},
      '{"square", 0, 0, 0, 0, 1}
  };

  logic [63:0] en, held;

  pru_enables #(
      .Depth(64)
  ) u_enables (
      .clk_i,
      .rst_ni,
      .flush_i(1'b0),
      .en_i  (advance_i),
      .valid_i,
      .en_o  (en),
      .held_o(held)
  );

  logic [63:0] results[Count][4];
  int latencies[Count];
  instance_t chosen;

  for (genvar i = 0; i < Count; i++) begin : g_unit
    localparam instance_t Row = Table[i];

    pru_unit #(Row.name, Row.a, Row.b, Row.c, Row.d, Row.interval) u_unit (
        .clk_i    (clk_i && unit_i == i),
        .rst_ni,
        .advance_i,
        .en_i     (en),
        .in_i     (operands_i),
        .out_o    (results[i]),
        .latency_o(latencies[i])
    );
  end

  assign chosen = unit_i < Count ? Table[unit_i] : '0;
  assign name_o = chosen.name;
  assign parameters_o = '{chosen.a, chosen.b, chosen.c, chosen.d};
  assign interval_o = chosen.interval;
  assign valid_o = held[latencies[unit_i]-1];
  assign results_o = results[unit_i];

endmodule
