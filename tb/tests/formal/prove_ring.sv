// A pru_delay that is a ring gives what a shift register would. The other proofs put shift registers
// in the place of rings, and scripts/prove runs this for each ring that they met.
module prove_ring #(
    parameter int Width       = 2,
    parameter int Stages      = 4,
    parameter int From        = 0,
    parameter int To          = 4,
    parameter int Interval    = 1,
    parameter int LongestPipe = 2
) (
    input  logic             clk_i,
    input  logic             flush_i,
    input  logic             advance_i,
    input  logic             valid_i,
    input  logic [Width-1:0] data_i,
    output logic [Width-1:0] bad_data,
    output logic             reach_a_full_ring
);

  localparam int Slots = To - From;
  localparam int SlotWidth = $clog2(Slots);

  logic rst_ni;
  logic [Slots-1:0] held;
  logic [Stages-1:0] en;
  logic [Width-1:0] data, wanted;
  logic [(Slots+1)*Width-1:0] taps;

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  pru_shadow #(.Width(Width), .Stages(Slots)) u_items (
      .clk_i, .rst_ni, .flush_i, .advance_i, .valid_i, .data_i, .held_o(held), .taps_o(taps), .data_o(wanted));

  // The enables of the other stages are anything.
  always_comb begin
    en = $anyseq;
    en[From+:Slots] = advance_i ? {held, valid_i} : '0;
  end

  pru_delay #(
      .Width(Width), .Stages(Stages), .Interval(Interval), .From(From), .To(To), .LongestPipe(LongestPipe)
  ) dut (.clk_i, .rst_ni, .flush_i, .en_i(en), .data_i, .data_o(data));

  // The lemma: the items lie in consecutive slots. `slots` has the tail, and then for each stage the
  // slot of its item or of the next to come.
  (* hierconn *) wire [SlotWidth-1:0] \dut.g_ring.head_q , \dut.g_ring.tail_q ;
  (* hierconn, mem2reg *) wire [Width-1:0] \dut.g_ring.ring_q [Slots];
  logic [(Slots+1)*SlotWidth-1:0] slots;
  logic [Slots-2:0] misplaced;
  logic [Slots*Width-1:0] wrong;
  logic [SlotWidth-1:0] tail;

  assign tail = \dut.g_ring.tail_q ;
  assign wrong[0+:Width] = held[Slots-1] ? data ^ wanted : '0;
  assign slots[0+:SlotWidth] = tail;

  for (genvar k = 0; k < Slots - 1; k++) begin : g_stage
    logic [SlotWidth-1:0] slot_q, later;
    assign slots[(k+1)*SlotWidth+:SlotWidth] = slot_q;
    assign later = slots[k*SlotWidth+:SlotWidth];
    assign misplaced[k] = slot_q >= Slots || later != (!held[k] ? slot_q : slot_q == Slots - 1 ? 0 : slot_q + 1);
    assign wrong[(k+1)*Width+:Width] = wrong[k*Width+:Width] |
        (held[k] ? \dut.g_ring.ring_q [slot_q] ^ taps[(k+1)*Width+:Width] : '0);

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) slot_q <= '0;
      else if (flush_i) slot_q <= '0;
      else if (advance_i) slot_q <= later;
    end
  end

  assign bad_data = wrong[(Slots-1)*Width+:Width] |
      {Width{misplaced != '0 || \dut.g_ring.head_q != slots[(Slots-1)*SlotWidth+:SlotWidth]}};
  assign reach_a_full_ring = rst_ni && &held;

endmodule
