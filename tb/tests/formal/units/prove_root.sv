// pru_isqrt, at the distance's width, takes the steps of the school method. After each, the part of the
// radicand used so far is root^2 + rest, since (2 root + 1)^2 = 4 root^2 + (4 root + 1). So a last rest
// from 0 to 2 root shows that the root is right.
module prove_root #(
    localparam int Width = pru_pkg::DistanceBits + 1
) (
    input  logic               clk_i,
    input  logic [2*Width-1:0] radicand_i,
    output logic [  Width+1:0] bad_root,
    output logic               reach_the_largest_square
);

  logic [Width-1:0] found, root;
  logic [Width+3:0] rest;
  logic inexact, too_small;

  pru_isqrt #(.Width(Width)) dut (.clk_i, .en_i({64{1'b1}}), .radicand_i, .root_o(found), .inexact_o(inexact));

  always_comb begin
    {root, rest, too_small} = '0;
    for (int i = Width - 1; i >= 0; i--) begin
      rest = {rest, radicand_i[2*i+:2]};
      if (rest >= {root, 2'b01}) begin
        rest = rest - {root, 2'b01};
        root = {root, 1'b1};
      end else root = {root, 1'b0};
      too_small = too_small || rest > {root, 1'b0};
    end
  end

  assign bad_root = {too_small, inexact != (rest != 0), found ^ root};
  assign reach_the_largest_square = &found && !inexact;

endmodule
