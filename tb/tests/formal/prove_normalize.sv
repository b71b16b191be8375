// pru_normalize shifts a number other than 0 until its top bit is set, and loses no bit.
module prove_normalize #(
    parameter int Width = 8
) (
    input logic [Width-1:0] value_i
);

  logic [Width-1:0] normal;
  logic [$clog2(Width)-1:0] zeros;

  pru_normalize #(.Width(Width)) dut (.value_i, .value_o(normal), .zeros_o(zeros));

  always_comb begin
    if (value_i != '0) begin
      top_bit_set : assert (normal[Width-1]);
      same_number : assert (normal == value_i << zeros && normal >> zeros == value_i);
      longest_shift : cover (zeros == Width - 1);
    end
  end

endmodule
