module stage #(parameter int Width = 8) (
    input  logic clk_i, rst_ni, valid_i,
    input  logic [Width-1:0] data_i,
    output logic [Width-1:0] data_o,
    output logic ready_o
);
  function automatic logic [3:0] low(input logic [7:0] v);
    low = v > 8'd15 ? 4'hf : v[0+:4];  // Saturates.
  endfunction
  assign ready_o = !valid_i || data_o == '0;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) data_o <= '0;
    else if (valid_i && ready_o)
      case (data_i[1:0])
        2'd0: data_o <= Width'(low(data_i)) << 1;
        default: for (int i = 0; i < 2; i++) data_o[i] <= ~{2{data_i[i]}} - 1;
      endcase
  end
  other u_other (.clk_i, .en_i(valid_i), .a_i(data_i + 1));
endmodule
