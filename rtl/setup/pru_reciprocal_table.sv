// The reciprocal of a width, by a straight line between rounded knots.
//
// The shift is the number of zeros above the width's leading 1, and the mantissa is 1 / m, for the
// m in [1, 2) that starts at that 1. It has ReciprocalBits + 2 fraction bits, is exact for m = 1,
// and is never wrong by 1.375 * 2^-ReciprocalBits. Twin of the constructor of pru::fixed::TableScale.
module pru_reciprocal_table #(
    localparam int Width  = pru_pkg::SizeWidth,
    localparam int Stages = pru_pkg::ReciprocalTableStages
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [ Width-1:0] width_i,
    output pru_pkg::scale_t   scale_o
);

  localparam int Interval = pru_pkg::SetupInterval;
  localparam int LookUpAt = 0;
  localparam int InterpolateAt = LookUpAt + 1;
  localparam int EndAt = InterpolateAt + 1;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_reciprocal_table: its stages are not as many as pru_pkg says");
  end

  localparam int Bits = pru_pkg::ReciprocalBits + 2;
  localparam int IndexBits = pru_pkg::CoordsByTable ? (pru_pkg::ReciprocalBits - 1) / 2 : 1;
  localparam int Knots = 1 << IndexBits;
  localparam int OffsetBits = Bits - IndexBits;  // The slope is at most 1, so a drop has as many.

  // 2^Bits / (1 + i / Knots), to the nearest integer.
  function automatic logic [Bits:0] knot(input int i);
    knot = (Bits + 1)'(((64'd2 << (Bits + IndexBits)) / (64'(Knots) + 64'(i)) + 64'd1) >> 1);
  endfunction

  (* mem2reg *) logic [Bits+OffsetBits:0] entries[Knots];
  for (genvar i = 0; i < Knots; i++) begin : g_entry
    localparam logic [Bits:0] Here = knot(i);
    localparam logic [Bits:0] Next = knot(i + 1);
    assign entries[i] = {Here, OffsetBits'(Here - Next)};
  end

  logic [Width-1:0] normal;
  logic [pru_pkg::ShiftWidth-1:0] zeros, shift;
  logic [Bits-1:0] fraction;
  logic [Bits:0] knot_q, mantissa_q;
  logic [OffsetBits-1:0] drop_q, offset_q;

  pru_normalize #(
      .Width(Width)
  ) u_normalize (
      .value_i(width_i),
      .value_o(normal),
      .zeros_o(zeros)
  );

  assign fraction = Bits'({normal, {Bits{1'b0}}} >> (Width - 1));

  always_ff @(posedge clk_i) begin
    if (en_i[LookUpAt]) begin
      {knot_q, drop_q} <= entries[fraction[Bits-1:OffsetBits]];
      offset_q <= fraction[OffsetBits-1:0];
    end
    if (en_i[InterpolateAt]) begin
      mantissa_q <= (Bits + 1)'(({knot_q, {OffsetBits{1'b0}}} -
          (Bits + 1 + OffsetBits)'(drop_q) * (Bits + 1 + OffsetBits)'(offset_q)) >> OffsetBits);
    end
  end

  pru_pipe #(
      .Width(pru_pkg::ShiftWidth), .Stages(Stages), .Interval(Interval), .From(LookUpAt), .To(EndAt)
  ) u_shift (
      .clk_i,
      .en_i,
      .data_i(zeros),
      .data_o(shift)
  );

  assign scale_o = {mantissa_q, shift};

endmodule
