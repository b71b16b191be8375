// Does the job of pru_pipe for a wide value that may have far to go.
//
// A long delay is a ring, in which an item is written once and read once. That is a quarter larger
// than a shift register, but a stall then governs two words and not all, and an FPGA or a memory
// compiler can hold it. No word is read and written in the same cycle.
module pru_delay #(
    parameter int Width       = 8,
    parameter int Stages      = 4,
    parameter int Interval    = 1,
    parameter int From        = 0,
    parameter int To          = Stages,
    parameter int LongestPipe = 16       // In words.
) (
    input  logic              clk_i,
    input  logic              rst_ni,
    input  logic              flush_i,
    input  logic [Stages-1:0] en_i,
    input  logic [ Width-1:0] data_i,
    output logic [ Width-1:0] data_o
);

  localparam int Slots = (To - From + Interval - 1) / Interval;

  if (Slots <= LongestPipe) begin : g_pipe
    logic [1:0] unused_resets;
    assign unused_resets = {rst_ni, flush_i};

    pru_pipe #(
        .Width   (Width),
        .Stages  (Stages),
        .Interval(Interval),
        .From    (From),
        .To      (To)
    ) u_pipe (
        .clk_i,
        .en_i,
        .data_i,
        .data_o
    );
  end else begin : g_ring
    localparam int SlotWidth = $clog2(Slots);
    localparam logic [SlotWidth-1:0] LastSlot = SlotWidth'(Slots - 1);

    logic [Width-1:0] ring_q[Slots];
    logic [SlotWidth-1:0] head_q, tail_q;
    logic [Stages-1:0] unused_en;
    assign unused_en = en_i;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) {head_q, tail_q} <= '0;
      else if (flush_i) {head_q, tail_q} <= '0;
      else begin
        if (en_i[From]) tail_q <= tail_q == LastSlot ? '0 : tail_q + 1'b1;
        if (en_i[To-1]) head_q <= head_q == LastSlot ? '0 : head_q + 1'b1;
      end
    end

    always_ff @(posedge clk_i) begin
      if (en_i[From]) ring_q[tail_q] <= data_i;
      if (en_i[To-1]) data_o <= ring_q[head_q];
    end
  end

endmodule
