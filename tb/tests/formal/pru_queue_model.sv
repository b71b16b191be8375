// What a stream must do: the items that went in and have not come out, the oldest first.
module pru_queue_model #(
    parameter int Width = 4,
    parameter int Depth = 2
) (
    input  logic                   clk_i,
    input  logic                   rst_ni,
    input  logic                   flush_i,
    input  logic                   push_i,
    input  logic [      Width-1:0] data_i,
    input  logic                   pop_i,
    output logic [            4:0] count_o,
    output logic [Depth*Width-1:0] items_o
);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) count_o <= '0;
    else if (flush_i) count_o <= '0;
    else count_o <= count_o + 5'(push_i) - 5'(pop_i);
  end

  always_ff @(posedge clk_i) begin
    if (pop_i) items_o <= items_o >> Width;
    for (int k = 0; k < Depth; k++) begin
      if (push_i && count_o - 5'(pop_i) == 5'(k)) items_o[k*Width+:Width] <= data_i;
    end
  end

endmodule
