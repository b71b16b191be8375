// Reciprocal square root by a straight line between rounded knots; two stages.
//
// root_o = 1 / sqrt(m * 2^odd_i), with Bits fraction bits, for m = 1 + fraction_i / 2^(Bits + 1).
// Exact at 1; elsewhere the relative error is below 6 * 2^-Bits. Twin of pru::fixed::Rsqrt.
module pru_rsqrt #(
    parameter int Bits = 8
) (
    input  logic          clk_i,
    input  logic [   1:0] en_i,
    input  logic [Bits:0] fraction_i,
    input  logic          odd_i,
    output logic [Bits:0] root_o
);

  localparam int LookUpAt = 0;
  localparam int InterpolateAt = 1;

  localparam int IndexBits = (Bits - 4) / 2;
  localparam int Knots = 1 << IndexBits;
  localparam int OffsetBits = Bits + 1 - IndexBits;
  localparam int DropWidth = Bits - IndexBits;  // The slope is less than 1/2.
  localparam int EntryWidth = Bits + 1 + DropWidth;
  localparam int SumWidth = Bits + 1 + OffsetBits;

  // 2^Bits / sqrt(m / Knots * 2^odd), to the nearest integer.
  function automatic logic [Bits:0] knot(input int m, input int odd);
    logic [63:0] square, twice;
    square = (64'd1 << (2 * Bits + 2 + IndexBits - odd)) / 64'(m);
    twice  = '0;
    for (int i = Bits + 1; i >= 0; i--) begin
      if ((twice | 64'd1 << i) * (twice | 64'd1 << i) <= square) twice = twice | 64'd1 << i;
    end
    knot = (Bits + 1)'((twice + 64'd1) >> 1);
  endfunction

  (* mem2reg *) logic [EntryWidth-1:0] entries[2*Knots];
  for (genvar i = 0; i < 2 * Knots; i++) begin : g_entry
    localparam logic [Bits:0] Here = knot(Knots + i % Knots, i / Knots);
    localparam logic [Bits:0] Next = knot(Knots + i % Knots + 1, i / Knots);
    assign entries[i] = {Here, DropWidth'(Here - Next)};
  end

  logic [Bits:0] knot_q;
  logic [DropWidth-1:0] drop_q;
  logic [OffsetBits-1:0] offset_q;

  always_ff @(posedge clk_i) begin
    if (en_i[LookUpAt]) begin
      {knot_q, drop_q} <= entries[{odd_i, fraction_i[Bits:OffsetBits]}];
      offset_q <= fraction_i[OffsetBits-1:0];
    end
    if (en_i[InterpolateAt]) begin
      root_o <= (Bits + 1)'(({knot_q, {OffsetBits{1'b0}}} - SumWidth'(drop_q) * SumWidth'(offset_q))
                            >> OffsetBits);
    end
  end

endmodule
