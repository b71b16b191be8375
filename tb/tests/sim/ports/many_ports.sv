// Draws squares of sizes 1 to 16, through several kinds of port, so that one build serves many
// design files. It holds up to two points, and checks that the bench keeps the protocols.
module many_ports (
    input logic clk, rst_n, rst,
    input logic floats, by_apb,
    input logic [2:0] columns, rows,  // Of the block of lanes.
    input logic [7:0] fault,

    input logic [9:0] width, height,
    input logic s_psel, s_penable, s_pwrite,
    input logic [7:0] s_paddr,
    input logic [31:0] s_pwdata,
    output logic s_pready, s_pslverr,

    input logic in_valid,
    output logic in_ready,
    input logic [139:4] in_data,  // From the top: colour, tag, and size, y and x in 32 bits each.

    output logic out_valid,
    input logic out_ready,
    output logic [9:0] out_x, out_y,
    output logic [3:0] out_live,
    output logic [23:0] out_lanes[4],  // From the top: a reserved bit, 2 unused, live, y and x.
    output logic [31:0] out_color,
    output logic [7:0] out_tag,
    output logic out_last, busy
);
  typedef enum logic [7:0] {
    None, Shy, Restless, Withdraws, OddX, Reserved, NoPsel, EarlyIdle, NoLast, WrongTag, Forgetful,
    LosesTwin, Stuck, Refuses, SlowReset
  } fault_e;

  typedef struct packed {
    logic valid;
    logic [31:0] color;
    logic [7:0] tag;
    int x0, y0, x1, y1;
  } box_t;

  // To 1/16. A float is rounded to nearest.
  function automatic int sixteenths(logic [31:0] bits);
    int magnitude;
    if (!floats) return int'($signed(bits[15:0]));
    magnitude = bits[30:23] > 140 ? 1 << 18 : (({8'd1, bits[22:0]} >> 145 - bits[30:23]) + 1) >> 1;
    return bits[31] ? -magnitude : magnitude;
  endfunction

  function automatic int clamp(int value, int low, int high);
    return value < low ? low : value > high ? high : value;
  endfunction

  box_t taken, next, now;
  int size, x, y, resets = 0;
  logic [31:0] register;
  logic reset, slow, stalled, row_ends, was_reset = 0;
  assign reset = !rst_n || rst;

  function automatic int edge_at(logic [31:0] centre, int offset, logic [9:0] limit);
    return clamp((2 * sixteenths(centre) + offset + 15) >>> 5, 0, int'(limit));
  endfunction

  function automatic int aligned(int at, logic [2:0] block);
    return fault == OddX ? at : at & -int'(block);
  endfunction

  always_comb begin
    size = clamp(sixteenths(in_data[99:68]), 16, 256);
    {taken.color, taken.tag} = in_data[139:100];
    taken.x0 = edge_at(in_data[35:4], -size, by_apb ? register[9:0] : width);
    taken.x1 = edge_at(in_data[35:4], size, by_apb ? register[9:0] : width);
    taken.y0 = edge_at(in_data[67:36], -size, by_apb ? register[25:16] : height);
    taken.y1 = edge_at(in_data[67:36], size, by_apb ? register[25:16] : height);
    taken.valid = taken.x0 < taken.x1 && taken.y0 < taken.y1;
    if (fault == LosesTwin && now.valid && taken[127:0] == now[127:0]) taken.valid = 0;

    for (int n = 0; n < 4; n++) begin
      automatic int px = x + n % int'(columns), py = y + n / int'(columns);
      out_live[n] = n < int'(columns) * int'(rows) && px >= now.x0 && px < now.x1 &&
                    py >= now.y0 && py < now.y1;
      out_lanes[n] = {fault == Reserved && n == 2, 2'b0, out_live[n], 10'(py), 10'(px)};
    end
  end

  assign row_ends = x + int'(columns) >= now.x1;
  assign out_last = row_ends && y + int'(rows) >= now.y1 && fault != NoLast;
  assign out_valid = now.valid && (fault != Shy || out_ready) && (fault != Withdraws || !stalled);
  assign {out_x, out_y} = {10'(x), 10'(y)};
  assign out_color = fault == Forgetful ? in_data[139:108] :
                     now.color ^ 32'(fault == Restless && !out_ready);
  assign out_tag = now.tag + 8'(fault == WrongTag && now.tag == 100);
  assign in_ready = !next.valid && fault != Stuck;
  assign busy = now.valid || (next.valid && fault != EarlyIdle);
  assign s_pready = slow;
  assign s_pslverr = fault == Refuses;

  always_ff @(posedge clk) begin
    slow <= s_psel && s_penable && !slow;
    stalled <= out_valid && !out_ready;
    if (s_penable && s_pwrite && s_paddr == 'h24 && (s_psel ? slow : fault == NoPsel))
      register <= s_pwdata;
    if (in_valid && in_ready) next <= taken;
    if (!now.valid && next.valid) begin
      {now, next.valid} <= {next, 1'b0};
      {x, y} <= {aligned(next.x0, columns), aligned(next.y0, rows)};
    end else if (out_valid && out_ready) begin
      x <= row_ends ? aligned(now.x0, columns) : x + int'(columns);
      if (row_ends) y <= y + int'(rows);
      if (row_ends && y + int'(rows) >= now.y1) now.valid <= 0;
    end
    resets <= reset ? resets + 1 : 0;
    if (reset) {now.valid, next.valid, slow} <= {fault == SlowReset && resets < 9, 2'b0};
  end

  logic point_waited, under_way;
  logic [139:4] point;
  logic [40:0] request;
  logic [19:0] state;
  always_ff @(posedge clk) begin
    was_reset <= reset;
    {point_waited, point} <= {in_valid && !in_ready && !reset, in_data};
    under_way <= s_psel && !(s_penable && s_pready) && !reset;
    {request, state} <= {s_pwrite, s_paddr, s_pwdata, width, height};
    if (!reset && resets == 0 && fault == None) begin
      if (point_waited && {in_valid, in_data} != {1'b1, point}) $error("the point changed");
      if ((s_psel && s_penable) != under_way) $error("APB's phases are out of order");
      if (under_way && request != {s_pwrite, s_paddr, s_pwdata}) $error("the access changed");
      if (busy && (s_psel || state != {width, height})) $error("the state changed under a point");
    end
    if (was_reset && in_valid) $error("valid at the first edge after a reset");
  end
endmodule
