// What a pipeline must do: items move a stage while advance_i is set, and a flush drops them.
//
// held_o[k] is set while stage k has an item. Word k of taps_o is what enters stage k next, and
// data_o what the last stage holds.
module pru_shadow #(
    parameter int Width  = 1,
    parameter int Stages = 2
) (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        flush_i,
    input  logic                        advance_i,
    input  logic                        valid_i,
    input  logic [           Width-1:0] data_i,
    output logic [          Stages-1:0] held_o,
    output logic [(Stages+1)*Width-1:0] taps_o,
    output logic [           Width-1:0] data_o
);

  logic [Stages*Width-1:0] words_q;

  assign taps_o = {words_q, data_i};
  assign data_o = taps_o[Stages*Width+:Width];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) held_o <= '0;
    else if (flush_i) held_o <= '0;
    else if (advance_i) held_o <= Stages'({held_o, valid_i});
  end

  always_ff @(posedge clk_i) if (advance_i) words_q <= taps_o[Stages*Width-1:0];

endmodule
