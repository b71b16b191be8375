// pru_normalize shifts a number other than 0 until its top bit is set, and loses no bit.
module prove_normalize #(
    parameter int Width = 8
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [Width-1:0] value_i
);

  logic en, done;
  logic [Width-1:0] value, normal;
  logic [$clog2(Width)-1:0] zeros;

  initial assume (!rst_ni);

  pru_operand_model #(.Width(Width), .Stages(1)) u_model (
      .clk_i, .rst_ni, .operands_i(value_i), .en_o(en), .done_o(done), .operands_o(value));

  pru_normalize #(.Width(Width)) dut (.clk_i, .en_i(en), .value_i, .value_o(normal), .zeros_o(zeros));

  always_comb begin
    if (done && value != '0) begin
      top_bit_set : assert (normal[Width-1]);
      same_number : assert (normal == value << zeros && normal >> zeros == value);
      longest_shift : cover (zeros == Width - 1);
    end
  end

endmodule
