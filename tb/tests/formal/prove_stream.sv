// pru_pacer, pru_enables and pru_delay, joined as every pipeline of the unit joins them, are a
// stream stage: they lose, repeat and reorder nothing but what a flush drops, they keep items
// Interval ticks apart, and the oldest item is out within Depth cycles.
module prove_stream #(
    parameter int Width       = 2,
    parameter int Depth       = 2,
    parameter int Interval    = 1,
    parameter int LongestPipe = 16
) (
    input logic             clk_i,
    input logic             rst_ni,
    input logic             flush_i,
    input logic             in_valid_i,
    input logic [Width-1:0] in_data_i,
    input logic             out_ready_i
);

  localparam int Most = (Depth + Interval - 1) / Interval;

  logic [Depth-1:0] en, held;
  logic advance, resting, out_valid, was_full_q;
  logic [Width-1:0] out_data;
  logic [4:0] count, waited_q;
  logic [Most*Width-1:0] items;

  initial assume (!rst_ni);

  assign out_valid = held[Depth-1];
  assign advance   = !out_valid || out_ready_i;

  pru_pacer #(.Interval(Interval)) u_pacer (
      .clk_i, .rst_ni, .advance_i(advance), .valid_i(in_valid_i), .resting_o(resting));

  pru_enables #(.Depth(Depth)) u_enables (
      .clk_i, .rst_ni, .flush_i, .en_i(advance), .valid_i(in_valid_i && !resting), .en_o(en),
      .held_o(held));

  pru_delay #(.Width(Width), .Stages(Depth), .Interval(Interval), .LongestPipe(LongestPipe)) dut (
      .clk_i, .rst_ni, .flush_i, .en_i(en), .data_i(in_data_i), .data_o(out_data));

  pru_queue_model #(.Width(Width), .Depth(Most)) u_model (
      .clk_i, .rst_ni, .flush_i, .push_i(in_valid_i && advance && !resting), .data_i(in_data_i),
      .pop_i(out_valid && out_ready_i), .count_o(count), .items_o(items));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) waited_q <= '0;
    else waited_q <= count != 0 && !out_valid && !flush_i ? waited_q + 1'b1 : '0;
  end

  always_ff @(posedge clk_i) begin
    was_full_q <= rst_ni && !flush_i && (was_full_q || (count == Most && !advance));
  end

  always_comb begin
    no_overflow : assert (count <= Most);
    oldest_first : assert (!out_valid || (count != 0 && out_data == items[Width-1:0]));
    for (int k = 1; k < Interval; k++) assert ((held & held >> k) == '0);
    comes_out : assert (waited_q < Depth);
    filled_stalled_and_drained : cover (rst_ni && was_full_q && count == 0);
    longest_wait : cover (waited_q == Depth - 1);
  end

endmodule
