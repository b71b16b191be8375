// Between two stages lies a queue of Depth slots, or with none, wires. bad_o is for the handshakes;
// while the second stage is offered an item, it must be data_o.
module pru_link_check #(
    parameter int Width = 1,
    parameter int Depth = 2
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             flush_i,
    input  logic             in_valid_i,
    input  logic             in_ready_i,
    input  logic [Width-1:0] data_i,
    input  logic             out_valid_i,
    input  logic             out_ready_i,
    output logic [Width-1:0] data_o,
    output logic             bad_o,
    output logic             full_o
);

  if (Depth == 0) begin : g_wires
    assign data_o = data_i;
    assign bad_o  = {out_valid_i, in_ready_i} != {in_valid_i, out_ready_i};
    assign full_o = 1'b1;
  end else begin : g_queue
    logic [4:0] count;
    logic [Depth*Width-1:0] items;

    pru_queue_model #(.Width(Width), .Depth(Depth)) u_model (
        .clk_i, .rst_ni, .flush_i, .push_i(in_valid_i && in_ready_i), .data_i,
        .pop_i(out_valid_i && out_ready_i), .count_o(count), .items_o(items));

    assign data_o = items[Width-1:0];
    assign bad_o  = {out_valid_i, in_ready_i} != {count != 0, count < Depth};
    assign full_o = count == Depth;
  end

endmodule
