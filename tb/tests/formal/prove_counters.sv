// pru_counters counts each event, to the last of its 48 bits, and a stage's starved cycles are the rest.
module prove_counters (
    input  logic        clk_i,
    input  logic        clear_i,
    input  logic        occupied_i,
    input  logic        point_i,
    input  logic        discard_i,
    input  logic [ 3:0] fragments_i,
    input  logic [ 3:0] busy_i,
    input  logic [ 3:0] blocked_i,
    input  logic [ 4:0] index_i,
    output logic [16:0] bad_reading,
    output logic        reach_two_starved_cycles
);

  logic rst_ni;
  logic [47:0] value, elapsed_q, cycles_q, fragments_q;
  logic [3:0] blocked;
  logic [9:0] events;
  logic [2:0] fragments;
  (* mem2reg *) logic [47:0] counts[10];

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  // No stage is busy and blocked at once, as the proofs of the pipelines show.
  assign blocked = blocked_i & ~busy_i;
  assign events = {discard_i, point_i, blocked, busy_i};
  assign fragments = 3'(fragments_i[0]) + fragments_i[1] + fragments_i[2] + fragments_i[3];

  pru_counters dut (
      .clk_i, .rst_ni, .clear_i, .occupied_i, .point_i, .discard_i, .fragments_i, .busy_i,
      .blocked_i(blocked), .index_i, .value_o(value));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {elapsed_q, cycles_q, fragments_q} <= '0;
    else if (clear_i) {elapsed_q, cycles_q, fragments_q} <= '0;
    else begin
      elapsed_q <= elapsed_q + 1'b1;
      if (occupied_i || busy_i[0]) cycles_q <= elapsed_q + 1'b1;
      if (busy_i[3]) fragments_q <= fragments_q + fragments;
    end
  end

  for (genvar n = 0; n < 10; n++) begin : g_count
    logic [47:0] count_q;
    assign counts[n] = count_q;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) count_q <= '0;
      else count_q <= clear_i ? '0 : count_q + events[n];
    end
  end

  // The lemma: the unit adds an event a cycle late, and its registers stand for 0 after a clear.
  (* hierconn, mem2reg *) wire [47:0] \dut.counts [10];
  (* hierconn *) wire [47:0] \dut.elapsed_q , \dut.cycles_q , \dut.fragments_q ;
  (* hierconn *) wire [9:0] \dut.events_q ;
  (* hierconn *) wire [2:0] \dut.new_fragments_q ;
  (* hierconn *) wire \dut.cleared_q ;
  logic [47:0] busy_cycles, blocked_cycles, wanted;
  logic [1:0] stage;
  logic is_rest;

  assign stage = (index_i - 5'd5) / 5'd3;
  assign is_rest = index_i > 5 && index_i % 5'd3 == 0;
  assign {busy_cycles, blocked_cycles} = {\dut.counts [stage], \dut.counts [4+stage]};

  for (genvar n = 0; n < 10; n++) begin : g_lemma
    assign bad_reading[n] = counts[n] != (\dut.cleared_q ? '0 : \dut.counts [n]) + \dut.events_q [n];
  end

  always_comb begin
    case (index_i)
      0: wanted = cycles_q;
      1: wanted = counts[8];
      2: wanted = counts[9];
      3: wanted = counts[3];
      4: wanted = fragments_q;
      default: wanted = index_i % 5'd3 == 2 ? counts[stage] : counts[4+stage];
    endcase
  end

  assign bad_reading[16:10] = {
    elapsed_q != (\dut.cleared_q ? '0 : \dut.elapsed_q ),
    cycles_q != (\dut.cleared_q ? '0 : \dut.cycles_q ),
    fragments_q != (\dut.cleared_q ? '0 : \dut.fragments_q ) + \dut.new_fragments_q ,
    \dut.cleared_q && {\dut.events_q , \dut.new_fragments_q , value} != '0,
    (\dut.events_q [3:0] & \dut.events_q [7:4]) != '0,
    index_i < 17 && !is_rest && value != wanted,
    // cycles - busy - blocked, in the unit's own order: a solver cannot regroup sums this wide.
    index_i < 17 && is_rest && !\dut.cleared_q &&
        ~value != busy_cycles + (\dut.events_q [stage] || \dut.events_q [4+stage]) + blocked_cycles + ~\dut.cycles_q 
  };
  assign reach_two_starved_cycles = rst_ni && is_rest && value == 2 && cycles_q == 4;

endmodule
