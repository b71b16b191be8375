// Antialiased points of OpenGL, for a fixed screen of 240 x 160 pixels. A pixel's coverage is the
// share of 8 x 8 probes that lie in the disc, so one that the disc barely meets may be left out.
// It looks at one pixel a clock, column by column, and an output register holds the fragment.
module smooth
  import smooth_pkg::*;
#(
    parameter int Columns = 240,
    parameter int Rows = 160
) (
    input  logic      clk_i,
    input  logic      rst_ni,
    output logic      busy_o,
    input  logic      point_valid_i,
    output logic      point_ready_o,
    input  point_t    point_i,
    output logic      fragment_valid_o,
    input  logic      fragment_ready_i,
    output fragment_t fragment_o
);
  typedef enum logic [1:0] {
    Idle,
    Bound,
    Walk
  } state_e;

  state_e state_d, state_q;
  point_t point_d, point_q;
  logic [7:0] column_d, column_q, row_d, row_q;
  int left, right, bottom, top;
  logic room;

  // The pixels that the disc's bounding box meets.
  always_comb begin : bounds
    left = (int'(point_q.x) - int'(point_q.size)) >>> 4;
    right = (int'(point_q.x) + int'(point_q.size) - 1) >>> 4;
    bottom = (int'(point_q.y) - int'(point_q.size)) >>> 4;
    top = (int'(point_q.y) + int'(point_q.size) - 1) >>> 4;
    if (left < 0) left = 0;
    if (bottom < 0) bottom = 0;
    if (right >= Columns) right = Columns - 1;
    if (top >= Rows) top = Rows - 1;
  end : bounds

  assign room = !fragment_valid_o || fragment_ready_i;
  assign point_ready_o = state_q == Idle;
  assign busy_o = state_q != Idle || fragment_valid_o;

  always_comb begin : next_state
    state_d  = state_q;
    point_d  = point_q;
    column_d = column_q;
    row_d    = row_q;
    unique case (state_q)
      Bound: begin
        column_d = 8'(left);
        row_d = 8'(bottom);
        state_d = left <= right && bottom <= top ? Walk : Idle;
      end
      Walk:
      if (room) begin
        row_d += 8'd1;
        if (row_q == 8'(top)) begin
          row_d = 8'(bottom);
          column_d += 8'd1;
          if (column_q == 8'(right)) state_d = Idle;
        end
      end
      default:
      if (point_valid_i) begin
        point_d = point_i;
        if (point_i.size < SmallestSize) point_d.size = SmallestSize;
        if (point_i.size > LargestSize) point_d.size = LargestSize;
        state_d = Bound;
      end
    endcase
  end : next_state

  // The probes are at the odd sixteenths of a pixel.
  int dx_squared[8], dy_squared[8], radius_squared;
  logic [6:0] hits;

  always_comb begin : probes
    for (int n = 0; n < 8; n++) begin
      automatic int dx = int'({column_q, 3'(n), 1'b1}) - int'(point_q.x);
      automatic int dy = int'({row_q, 3'(n), 1'b1}) - int'(point_q.y);
      dx_squared[n] = dx * dx;
      dy_squared[n] = dy * dy;
    end
    radius_squared = int'(point_q.size) * int'(point_q.size);
    hits = '0;
    foreach (dx_squared[i]) begin
      foreach (dy_squared[j]) hits += 7'(dx_squared[i] + dy_squared[j] < radius_squared);
    end
  end : probes

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Idle;
      fragment_valid_o <= 1'b0;
    end else begin
      state_q <= state_d;
      if (room) fragment_valid_o <= state_q == Walk && hits != 0;
    end
  end

  always_ff @(posedge clk_i) begin
    point_q <= point_d;
    column_q <= column_d;
    row_q <= row_d;
    if (room) begin
      fragment_o.x <= column_q;
      fragment_o.y <= row_q;
      fragment_o.coverage <= hits;
      fragment_o.rgb <= point_q.rgb;
      fragment_o.alpha <= 8'((14'(point_q.alpha) * 14'(hits) + 14'd32) >> 6);
    end
  end
endmodule
