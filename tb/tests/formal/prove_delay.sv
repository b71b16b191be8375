// pru_delay gives what it took Depth enabled cycles ago.
module prove_delay #(
    parameter int Width = 4,
    parameter int Depth = 3
) (
    input logic             clk_i,
    input logic             rst_ni,
    input logic             en_i,
    input logic [Width-1:0] data_i
);

  logic [Width-1:0] data;
  logic [Depth*Width-1:0] history_q;  // The newest is lowest.
  logic [Depth-1:0] known_q;

  initial assume (!rst_ni);

  pru_delay #(.Width(Width), .Depth(Depth)) dut (.clk_i, .rst_ni, .en_i, .data_i, .data_o(data));

  always_ff @(posedge clk_i) if (en_i) history_q <= {history_q, data_i};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) known_q <= '0;
    else if (en_i) known_q <= {known_q, 1'b1};
  end

  always_comb begin
    delayed : assert (!known_q[Depth-1] || data == history_q[(Depth-1)*Width+:Width]);
    full_and_stalled : cover (known_q[Depth-1] && !en_i && data != data_i);
  end

`ifdef LEMMAS
  localparam int Slots = Depth - 1;
  (* hierconn *) wire [$clog2(Slots)-1:0] \dut.slot_q ;
  (* hierconn, mem2reg *) wire [Width-1:0] \dut.ring_q [Slots];

  always_comb begin
    assert (\dut.slot_q < Slots);
    for (int k = 0; k < Slots; k++) begin
      if (known_q[k]) begin
        assert (history_q[k*Width+:Width] ==
                \dut.ring_q [\dut.slot_q + (\dut.slot_q > k ? 0 : Slots) - 1 - k]);
      end
    end
  end
`endif

endmodule
