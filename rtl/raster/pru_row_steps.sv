// Breaks a point into steps: a row of quads each, after the probes that a clipped smooth disc needs.
//
// While en_i and point_valid_i are set, a step enters step_o. point_ready_o marks the point's last.
module pru_row_steps (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            flush_i,
    input  logic            en_i,
    input  logic            point_valid_i,
    output logic            point_ready_o,
    input  pru_pkg::point_t point_i,
    output pru_pkg::row_t   step_o
);

  localparam int PixelWidth = pru_pkg::PixelWidth;

  pru_pkg::extent_t columns, rows;
  logic first_row_q, low_probed_q, right_probed_q;
  logic [PixelWidth-2:0] next_row_q, row;
  logic smooth, last_row;
  logic [1:0] probe;

  assign columns = point_i.x;
  assign rows = point_i.y;
  assign smooth = pru_pkg::is_smooth(point_i.shared.style.shape);
  assign row = first_row_q ? rows.first[PixelWidth-1:1] : next_row_q;
  assign last_row = row == rows.last[PixelWidth-1:1];
  assign probe = smooth && (columns.cut_low || rows.cut_low) && !low_probed_q ? pru_pkg::ProbeLow :
      smooth && columns.cut_high && !right_probed_q ? pru_pkg::ProbeRight : pru_pkg::ProbeNone;
  assign point_ready_o = en_i && probe == pru_pkg::ProbeNone && last_row;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {first_row_q, low_probed_q, right_probed_q} <= 3'b100;
    else if (flush_i || (point_valid_i && point_ready_o)) begin
      {first_row_q, low_probed_q, right_probed_q} <= 3'b100;
    end else if (point_valid_i && en_i) begin
      first_row_q <= probe != pru_pkg::ProbeNone;
      low_probed_q <= 1'b1;
      right_probed_q <= probe != pru_pkg::ProbeLow;
    end
  end

  always_ff @(posedge clk_i) begin
    if (en_i && point_valid_i) begin
      next_row_q <= row + 1'b1;
      step_o.shared <= point_i.shared;
      step_o.scale <= point_i.scale;
      step_o.width <= point_i.width;
      step_o.x <= columns.centre;
      step_o.dy <= pru_pkg::offset_to({row, probe != pru_pkg::ProbeLow}, rows.centre);
      step_o.quad_y <= row;
      // A probe is a row of one quad with no pixel, at the side of the box that it is for.
      step_o.first_x <= probe == pru_pkg::ProbeRight ? columns.last : columns.first;
      step_o.last_x <= probe == pru_pkg::ProbeLow ? columns.first : columns.last;
      step_o.row_mask <= probe != pru_pkg::ProbeNone ? '0 :
          {!last_row || rows.last[0], !first_row_q || !rows.first[0]};
      step_o.edges <= !pru_pkg::HasSmooth ? '0 :
          {probe, columns.cut_low, columns.cut_high, rows.cut_low || !first_row_q};
    end
  end

  logic unused_top;  // The top line comes with each row.
  assign unused_top = rows.cut_high;

endmodule
