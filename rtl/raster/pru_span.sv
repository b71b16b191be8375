// Cuts a row of a disc's bounding box to the pixels that the disc may reach in it.
//
// A disc is widest at the line of the row that is nearer to its centre. The span errs outward, by
// up to about 2^-SpanBits pixels of radius. visible_o is clear for a row with no pixel left.
// Other shapes and probes pass unchanged. Twin of pru::fixed::SpanUnit::columns.
module pru_span #(
    localparam int Stages = pru_pkg::SpanStages
) (
    input  logic              clk_i,
    input  logic              rst_ni,
    input  logic              flush_i,
    input  logic [Stages-1:0] en_i,
    input  pru_pkg::row_t     row_i,
    output pru_pkg::row_t     row_o,
    output logic              visible_o
);

  localparam int ChordWidth = pru_pkg::ChordWidth;
  localparam int Interval = pru_pkg::RowInterval;
  localparam int ChordAt = 0;
  localparam int CutAt =
      ChordAt + 1 + pru_pkg::mul_stages(Interval) + pru_pkg::root_stages(ChordWidth, Interval);
  localparam int EndAt = CutAt + 1;

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_span: its stages are not as many as pru_pkg says");
  end

  localparam int SpanBits = pru_pkg::SpanBits;
  localparam int PixelWidth = pru_pkg::PixelWidth;
  localparam logic [ChordWidth-1:0] Pixel = ChordWidth'(1) << SpanBits;

  logic [16+SpanBits:0] offset, to_middle;
  logic [ChordWidth-1:0] chord;
  pru_pkg::row_t row;

  // Inverting, in place of negating, keeps a distance from being rounded up.
  assign offset = pru_pkg::span_position(pru_pkg::PosWidth'($signed(row_i.dy)));
  assign to_middle = offset[16+SpanBits] ? ~offset : offset;

  pru_chord #(
      .Interval(Interval)
  ) u_chord (
      .clk_i,
      .en_i(en_i[CutAt-1:ChordAt]),
      .radius_i(pru_pkg::span_radius(row_i.width)),
      .distance_i(to_middle >> SpanBits == '0 ? '0 : ChordWidth'(to_middle) - Pixel),
      .chord_o(chord)
  );

  pru_delay #(
      .Width($bits(row)), .Stages(Stages), .Interval(Interval), .From(ChordAt), .To(CutAt)
  ) u_row (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i,
      .data_i(row_i),
      .data_o(row)
  );

  logic signed [16:0] first, last, box_first, box_last;
  logic cuts;

  assign first = pru_pkg::span_first(row.x, chord);
  assign last = pru_pkg::span_last(row.x, chord);
  assign box_first = 17'(row.first_x);
  assign box_last = 17'(row.last_x);
  assign cuts = pru_pkg::is_disc(row.shared.style.shape) && row.edges.probe == pru_pkg::ProbeNone;

  always_ff @(posedge clk_i) begin
    if (en_i[CutAt]) begin
      row_o <= row;
      if (cuts && first > box_first) row_o.first_x <= PixelWidth'(first);
      if (cuts && last < box_last) row_o.last_x <= PixelWidth'(last);
      visible_o <= !cuts || (first <= box_last && last >= box_first);
    end
  end

endmodule
