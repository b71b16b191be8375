// For Yosys's techmap: a flip-flop becomes any value, and an assertion that it would keep it.
(* techmap_celltype = "$dff $adff" *)
module every_flop_holds (CLK, ARST, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ARST_VALUE = 0;
  input CLK, ARST;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;

  \$anyseq #(.WIDTH(WIDTH)) any (.Y(Q));
  \$assert holds (.A(D == Q), .EN(1'b1));
endmodule
