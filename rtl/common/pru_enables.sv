// Follows items through a pipeline of Depth stages that all advance while en_i is set.
//
// A cycle in which they advance is a tick. en_o[k] is set when an item enters stage k, so a stage
// without work does not switch. held_o[k] is set while stage k holds an item. flush_i drops them.
module pru_enables #(
    parameter int Depth = 2
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             flush_i,
    input  logic             en_i,
    input  logic             valid_i,
    output logic [Depth-1:0] en_o,
    output logic [Depth-1:0] held_o
);

  assign en_o = en_i ? Depth'({held_o, valid_i}) : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) held_o <= '0;
    else if (flush_i) held_o <= '0;
    else if (en_i) held_o <= en_o;
  end

endmodule
