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
  localparam int Elapsed = 10;
  localparam int Events = 11;

  // While this is set every count stands for 0, so the counts need no reset of their own, which
  // would make each flip-flop nearly twice as large.
  logic cleared_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) cleared_q <= 1'b1;
    else cleared_q <= clear_i;
  end

  function automatic logic [Width-1:0] current(input logic [Width-1:0] count, input logic cleared);
    current = cleared ? '0 : count;
  endfunction

  logic [Events-1:0] events;
  (* mem2reg *) logic [Width-1:0] counts[Events];
  assign events = {1'b1, discard_i, point_i, blocked_i, busy_i};

  for (genvar i = 0; i < Events; i++) begin : g_event
    logic [Width-1:0] count_q;
    assign counts[i] = count_q;
    always_ff @(posedge clk_i) count_q <= current(count_q, cleared_q) + Width'(events[i]);
  end

  logic [Width-1:0] cycles_q, fragments_q;
  logic [2:0] fragments;

  assign fragments = !busy_i[Quads] ? '0 :
      3'(fragments_i[0]) + 3'(fragments_i[1]) + 3'(fragments_i[2]) + 3'(fragments_i[3]);

  always_ff @(posedge clk_i) begin
    fragments_q <= current(fragments_q, cleared_q) + Width'(fragments);
    if (occupied_i || busy_i[0]) cycles_q <= current(counts[Elapsed], cleared_q) + 1'b1;
    else if (cleared_q) cycles_q <= '0;
  end

  logic [1:0] stage, part;
  logic [Width-1:0] busy, blocked, value;

  assign stage = 2'((index_i - 5'(Totals)) / 5'd3);
  assign part = 2'((index_i - 5'(Totals)) % 5'd3);
  assign busy = counts[{2'd0, stage}];
  assign blocked = counts[{2'd1, stage}];
  assign value_o = current(value, cleared_q);

  always_comb begin
    case (index_i)
      5'd0: value = cycles_q;
      5'd1: value = counts[Points];
      5'd2: value = counts[Discarded];
      5'd3: value = counts[Quads];
      5'd4: value = fragments_q;
      default: value = part == 2'd0 ? busy : part == 2'd1 ? cycles_q - busy - blocked : blocked;
    endcase
  end

endmodule
