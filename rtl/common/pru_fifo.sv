// A first-in first-out queue with valid/ready on both sides. flush_i empties it.
//
// in_ready_o and out_valid_o are registers, so no path crosses the queue. An item can leave the
// cycle after it came, and its slot can be filled the cycle after that. So a Depth of 1 passes an
// item every other cycle. A Depth of 0 is only wires.
module pru_fifo #(
    parameter int Width = 8,
    parameter int Depth = 2
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             flush_i,
    input  logic             in_valid_i,
    output logic             in_ready_o,
    input  logic [Width-1:0] in_data_i,
    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [Width-1:0] out_data_o
);

  localparam int SlotWidth = Depth > 1 ? $clog2(Depth) : 1;

  function automatic logic [SlotWidth-1:0] after(input logic [SlotWidth-1:0] slot);
    after = Depth == 1 || slot == SlotWidth'(Depth - 1) ? '0 : slot + 1'b1;
  endfunction

  if (Depth == 0) begin : g_wires
    logic [2:0] unused_inputs;
    assign unused_inputs = {clk_i, rst_ni, flush_i};
    assign in_ready_o = out_ready_i;
    assign out_valid_o = in_valid_i;
    assign out_data_o = in_data_i;
  end else begin : g_queue
    logic [Width-1:0] slots_q[Depth];
    logic [SlotWidth-1:0] head_q, tail_q;
    logic push, pop;

    assign push = in_valid_i && in_ready_o;
    assign pop = out_valid_o && out_ready_i;
    assign out_data_o = slots_q[head_q];

    always_ff @(posedge clk_i) if (push) slots_q[tail_q] <= in_data_i;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        {head_q, tail_q, out_valid_o} <= '0;
        in_ready_o <= 1'b1;
      end else if (flush_i) begin
        {head_q, tail_q, out_valid_o} <= '0;
        in_ready_o <= 1'b1;
      end else begin
        if (push) tail_q <= after(tail_q);
        if (pop) head_q <= after(head_q);
        if (push != pop) begin
          in_ready_o  <= pop || after(tail_q) != head_q;
          out_valid_o <= push || after(head_q) != tail_q;
        end
      end
    end
  end

endmodule
