// A pipeline at a lower rate rests for Interval - 1 ticks after each item.
module pru_rest_model #(
    parameter int Interval = 1
) (
    input  logic clk_i,
    input  logic rst_ni,
    input  logic advance_i,
    input  logic taken_i,
    output logic resting_o
);

  logic [4:0] left_q;

  assign resting_o = Interval > 1 && left_q != '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) left_q <= '0;
    else if (taken_i) left_q <= 5'(Interval - 1);
    else if (advance_i && resting_o) left_q <= left_q - 1'b1;
  end

endmodule
