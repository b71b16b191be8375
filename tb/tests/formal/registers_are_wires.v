// For techmap: a flip-flop passes its input on at once. One that may hold would close a loop, which
// Yosys's check then refuses.
(* techmap_celltype = "$dff $adff" *)
module register_is_wire (CLK, ARST, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ARST_VALUE = 0;
  input CLK, ARST;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;
  assign Q = D;
endmodule
