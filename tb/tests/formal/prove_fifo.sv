// pru_fifo loses, repeats and reorders nothing, and is ready and valid whenever it can be.
module prove_fifo #(
    parameter int Width = 4,
    parameter int Depth = 2
) (
    input logic             clk_i,
    input logic             rst_ni,
    input logic             flush_i,
    input logic             in_valid_i,
    input logic [Width-1:0] in_data_i,
    input logic             out_ready_i
);

  logic in_ready, out_valid, was_full_q;
  logic [Width-1:0] out_data;
  logic [4:0] count;
  logic [Depth*Width-1:0] items;

  initial assume (!rst_ni);

  pru_fifo #(.Width(Width), .Depth(Depth)) dut (
      .clk_i, .rst_ni, .flush_i, .in_valid_i, .in_ready_o(in_ready), .in_data_i, .out_valid_o(out_valid),
      .out_ready_i, .out_data_o(out_data));

  pru_queue_model #(.Width(Width), .Depth(Depth)) u_model (
      .clk_i, .rst_ni, .flush_i, .push_i(in_valid_i && in_ready), .data_i(in_data_i),
      .pop_i(out_valid && out_ready_i), .count_o(count), .items_o(items));

  always_ff @(posedge clk_i) was_full_q <= rst_ni && !flush_i && (was_full_q || !in_ready);

  always_comb begin
    ready_unless_full : assert (in_ready == (count < Depth));
    valid_unless_empty : assert (out_valid == (count != 0));
    oldest_first : assert (!out_valid || out_data == items[Width-1:0]);
    filled_and_drained : cover (rst_ni && was_full_q && !out_valid);
    in_and_out_at_once : cover (Depth == 1 || (in_valid_i && in_ready && out_valid && out_ready_i));
  end

`ifdef LEMMAS
  (* hierconn *) wire [$clog2(Depth)-(Depth>1):0] \dut.g_queue.head_q , \dut.g_queue.tail_q ;
  (* hierconn, mem2reg *) wire [Width-1:0] \dut.g_queue.slots_q [Depth];

  function automatic logic [4:0] wrapped(input logic [4:0] slot);
    wrapped = slot >= Depth ? slot - 5'(Depth) : slot;
  endfunction

  always_comb begin
    assert (count <= Depth && \dut.g_queue.head_q < Depth);
    assert (\dut.g_queue.tail_q == wrapped(\dut.g_queue.head_q + count));
    for (int k = 0; k < Depth; k++) begin
      if (k < count) assert (\dut.g_queue.slots_q [wrapped(\dut.g_queue.head_q + k)] == items[k*Width+:Width]);
    end
  end
`endif

endmodule
