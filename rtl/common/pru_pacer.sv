// Keeps the items of a pipeline at least Interval ticks apart, so that its operators may take that
// long over each.
//
// An item enters while advance_i and valid_i are set and resting_o is not.
module pru_pacer #(
    parameter int Interval = 1
) (
    input  logic clk_i,
    input  logic rst_ni,
    input  logic advance_i,
    input  logic valid_i,
    output logic resting_o
);

  if (Interval < 1 || (Interval & (Interval - 1)) != 0) begin : g_bad_interval
    $error("pru_pacer: Interval must be a power of two");
  end

  if (Interval == 1) begin : g_full_rate
    logic [3:0] unused_inputs;
    assign unused_inputs = {clk_i, rst_ni, advance_i, valid_i};
    assign resting_o = 1'b0;
  end else begin : g_paced
    logic [$clog2(Interval)-1:0] ticks_q;  // Since the last item; it stops when it wraps to 0.
    assign resting_o = ticks_q != '0;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) ticks_q <= '0;
      else if (advance_i && (valid_i || resting_o)) ticks_q <= ticks_q + 1'b1;
    end
  end

endmodule
