// pru_enables and pru_pipe, joined as every pipeline of the unit joins them, are a stream stage:
// they lose, repeat and reorder nothing, and the oldest item is out within Depth cycles.
module prove_stream #(
    parameter int Width = 4,
    parameter int Depth = 2
) (
    input logic             clk_i,
    input logic             rst_ni,
    input logic             in_valid_i,
    input logic [Width-1:0] in_data_i,
    input logic             out_ready_i
);

  logic [Depth-1:0] en, held;
  logic advance, out_valid, was_full_q;
  logic [Width-1:0] out_data;
  logic [4:0] count, waited_q;
  logic [Depth*Width-1:0] items;

  initial assume (!rst_ni);

  assign out_valid = held[Depth-1];
  assign advance   = !out_valid || out_ready_i;

  pru_enables #(.Depth(Depth)) u_enables (
      .clk_i, .rst_ni, .en_i(advance), .valid_i(in_valid_i), .en_o(en), .held_o(held));

  pru_pipe #(.Width(Width), .Depth(Depth)) dut (
      .clk_i, .en_i(en), .data_i(in_data_i), .data_o(out_data));

  pru_queue_model #(.Width(Width), .Depth(Depth)) u_model (
      .clk_i, .rst_ni, .push_i(in_valid_i && advance), .data_i(in_data_i),
      .pop_i(out_valid && out_ready_i), .count_o(count), .items_o(items));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) waited_q <= '0;
    else waited_q <= count != 0 && !out_valid ? waited_q + 1'b1 : '0;
  end

  always_ff @(posedge clk_i) was_full_q <= rst_ni && (was_full_q || (count == Depth && !advance));

  always_comb begin
    no_overflow : assert (count <= Depth);
    oldest_first : assert (!out_valid || (count != 0 && out_data == items[Width-1:0]));
    comes_out : assert (waited_q < Depth);
    filled_stalled_and_drained : cover (rst_ni && was_full_q && count == 0);
    longest_wait : cover (waited_q == Depth - 1);
  end

`ifdef LEMMAS
  function automatic logic [4:0] ones(input logic [Depth-1:0] bits);
    ones = '0;
    for (int k = 0; k < Depth; k++) ones = ones + 5'(bits[k]);
  endfunction

  always_comb assert (count == ones(held) && (waited_q == 0 || held >> waited_q != 0));

  for (genvar k = 0; k < Depth; k++) begin : \dut.g_stage
    (* hierconn *) wire [Width-1:0] data_q;
    always_comb if (held[k]) assert (data_q == items[ones(held>>(k+1))*Width+:Width]);
  end
`endif

endmodule
