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
    input  logic        advance_i,
    input  logic        valid_i,
    input  logic [63:0] operands_i  [10],
    output logic        valid_o,
    output logic [63:0] results_o   [4]
);

  import pru_pkg::*;

  typedef struct packed {
    logic [63:0] name;
    int a, b, c, d;
  } instance_t;

  localparam int VectorWidth = RadiusLog2 + 1 + CordicBits;
  localparam int Count = 41;

  // Narrow operators, which can be tried on every input; then widths that the pipeline uses.
  localparam instance_t Table[Count] = '{
      '{"isqrt", 1, 1, 0, 0},
      '{"isqrt", 7, 2, 0, 0},
      '{"isqrt", 8, 3, 0, 0},
      '{"isqrt", DistanceBits + 1, RootStepsPerStage, 0, 0},
      '{"isqrt", RadiusLog2 + 1 + ChordBits, 1, 0, 0},
      '{"isqrt", 30, RootStepsPerStage, 0, 0},
      '{"divide", 8, 7, 2, 0},
      '{"divide", 6, 9, 3, 0},
      '{"divide", FadeRatioBits + 3, FadeRatioBits, DivideStepsPerStage, 0},
      '{"divide", SizeWidth + 1, ReciprocalWidth, DivideStepsPerStage, 0},
      '{"mul", 7, 8, 0, 15},
      '{"mul", 8, 7, 1, 15},
      '{"mul", 7, 7, 0, 8},
      '{"mul", 6, 8, 1, 7},
      '{"mul", DistanceBits + 3, CoefficientBits, 0, DistanceBits + 3 + CoefficientBits},
      '{"mul", VectorWidth + 2, RadiusWidth + 1, 1, GridBits + CordicBits + 2},
      '{"scale", 8, 5, 7, 0},
      '{"scale", 5, 11, 6, 0},
      '{"scale", SizeWidth, FadeRatioBits + 3, 9, 0},
      '{"scale", 25 + RsqrtBits, SizeWidth + 1, 11, 0},
      '{"normal", 2, 0, 0, 0},
      '{"normal", 8, 0, 0, 0},
      '{"normal", 13, 0, 0, 0},
      '{"normal", RsqrtBits + 7, 0, 0, 0},
      '{"rsqrt", 6, 0, 0, 0},
      '{"rsqrt", 11, 0, 0, 0},
      '{"rsqrt", RsqrtBits, 0, 0, 0},
      '{"cordic", 8, 12, 5, 3},
      '{"cordic", VectorWidth, VectorWidth - 1, CordicSteps, CordicStepsPerStage},
      '{"limit", 0, 0, 0, 0},
      '{"limit", 1, 0, 0, 0},
      '{"distance", 0, 0, 0, 0},
      '{"factor", 0, 0, 0, 0},
      '{"fade", 0, 0, 0, 0},
      '{"line", 0, 0, 0, 0},
      '{"quarter", 0, 0, 0, 0},
      '{"area", 0, 0, 0, 0},
      '{"coords", 0, 0, 0, 0},
      '{"alpha", 0, 0, 0, 0},
      '{"disc", 0, 0, 0, 0},
      '{"square", 0, 0, 0, 0}
  };

  logic [63:0] en, held;

  pru_enables #(
      .Depth(64)
  ) u_enables (
      .clk_i,
      .rst_ni,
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

    pru_unit #(Row.name, Row.a, Row.b, Row.c, Row.d) u_unit (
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
  assign valid_o = held[latencies[unit_i]-1];
  assign results_o = results[unit_i];

endmodule
