// Shifts a number other than 0 left until its top bit is set; it has no stage of its own.
//
// value_o = value_i * 2^zeros_o.
module pru_normalize #(
    parameter  int Width      = 8,
    localparam int ZerosWidth = $clog2(Width)
) (
    input  logic [     Width-1:0] value_i,
    output logic [     Width-1:0] value_o,
    output logic [ZerosWidth-1:0] zeros_o
);

  function automatic logic [ZerosWidth+Width-1:0] normalized(input logic [Width-1:0] given);
    logic [Width-1:0] value;
    logic [ZerosWidth-1:0] zeros;
    value = given;
    for (int i = ZerosWidth - 1; i >= 0; i--) begin
      zeros[i] = value >> (Width - (1 << i)) == '0;
      value = zeros[i] ? value << (1 << i) : value;
    end
    normalized = {zeros, value};
  endfunction

  assign {zeros_o, value_o} = normalized(value_i);

endmodule
