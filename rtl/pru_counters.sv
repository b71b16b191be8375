// The performance counters. value_o is the one that index_i names, in the register map's order.
//
// `cycles` stops at the last cycle with work in the unit, so a reading does not depend on when it
// is taken. A stage is starved in each of those cycles in which it is neither busy nor blocked.
module pru_counters #(
    localparam int Width = pru_pkg::CounterWidth
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             clear_i,
    input  logic             occupied_i,
    input  logic             point_i,
    input  logic             discard_i,
    input  logic [      3:0] fragments_i,  // Of the quad at the output.
    input  logic [      3:0] busy_i,       // By stage: setup, rows, walk, output.
    input  logic [      3:0] blocked_i,
    input  logic [      4:0] index_i,
    output logic [Width-1:0] value_o
);

  localparam int Totals = 5;  // The counters before the stages' own.
  // The places in `counts`. The four stages' busy cycles come first, then their blocked ones.
  localparam int Quads = 3;
  localparam int Points = 8;
  localparam int Discarded = 9;
  localparam int Events = 10;

  // An event comes late in its cycle, so it is added in the next, and a read adds it too. While
  // cleared_q is set every register stands for 0, so those need no reset of their own, which would
  // make each flip-flop nearly twice as large.
  logic cleared_q;
  logic [Events-1:0] events_q;
  logic [2:0] new_fragments_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      cleared_q <= 1'b1;
      {events_q, new_fragments_q} <= '0;
    end else begin
      cleared_q <= clear_i;
      events_q <= clear_i ? '0 : {discard_i, point_i, blocked_i, busy_i};
      new_fragments_q <= clear_i || !busy_i[Quads] ? '0 :
          3'(fragments_i[0]) + 3'(fragments_i[1]) + 3'(fragments_i[2]) + 3'(fragments_i[3]);
    end
  end

  function automatic logic [Width-1:0] plus(input logic [Width-1:0] count, input logic cleared,
                                            input logic [2:0] more);
    plus = (cleared ? '0 : count) + Width'(more);
  endfunction

  (* mem2reg *) logic [Width-1:0] counts[Events];

  for (genvar i = 0; i < Events; i++) begin : g_event
    logic [Width-1:0] count_q;
    assign counts[i] = count_q;
    always_ff @(posedge clk_i) count_q <= plus(count_q, cleared_q, 3'(events_q[i]));
  end

  logic [Width-1:0] elapsed, elapsed_q, cycles_q, fragments_q;

  assign elapsed = plus(elapsed_q, cleared_q, 3'd1);

  always_ff @(posedge clk_i) begin
    elapsed_q   <= elapsed;
    fragments_q <= plus(fragments_q, cleared_q, new_fragments_q);
    if (occupied_i || busy_i[0]) cycles_q <= elapsed;
    else if (cleared_q) cycles_q <= '0;
  end

  // One adder serves every read: a register and its pending events, or `cycles` less two counts.
  logic [1:0] stage, part;
  logic [3:0] busy, blocked, place;
  logic [Width-1:0] first, sum;
  logic [2:0] pending;
  logic starved;

  always_comb begin
    {stage, part} = '0;
    for (int n = 0; n < 12; n++) if (index_i == 5'(Totals + n)) {stage, part} = {2'(n / 3), 2'(n % 3)};
  end

  assign busy = {2'd0, stage};
  assign blocked = {2'd1, stage};
  assign starved = part == 2'd1;

  always_comb begin
    case (index_i)
      5'd1: place = 4'(Points);
      5'd2: place = 4'(Discarded);
      5'd3: place = 4'(Quads);
      default: place = part == 2'd2 ? blocked : busy;
    endcase
    {first, pending} = {counts[place], 3'(events_q[place] || (starved && events_q[blocked]))};
    if (index_i == 5'd0) {first, pending} = {cycles_q, 3'd0};
    if (index_i == 5'd4) {first, pending} = {fragments_q, new_fragments_q};
  end

  // ~(a + b + ~cycles) is cycles - a - b.
  assign sum = first + Width'(pending) + (starved ? counts[blocked] : '0) + (starved ? ~cycles_q : '0);
  assign value_o = cleared_q ? '0 : sum ^ {Width{starved}};

endmodule
