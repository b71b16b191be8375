// A state register, as the stage of setup that uses it must see it.
//
// With writes in flight, the stage keeps a copy, and updates it as a write passes. Without, setup is
// empty whenever the state changes, and the stage reads the register that APB keeps.
module pru_setting #(
    parameter logic [pru_pkg::RegIndexWidth-1:0] Index = '0
) (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            write_i,
    input  pru_pkg::index_t write_index_i,
    input  logic [31:0]     write_data_i,
    input  pru_pkg::state_t state_i,
    output logic [31:0]     word_o
);

  logic unused_inputs;
  assign unused_inputs = ^{clk_i, rst_ni, write_i, write_index_i, write_data_i, state_i};

  if (pru_pkg::WritesInFlight != 0) begin : g_copy
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) word_o <= pru_pkg::word_of(pru_pkg::Resets, Index);
      else if (write_i && write_index_i == Index) word_o <= write_data_i;
    end
  end else begin : g_shared
    assign word_o = pru_pkg::word_of(state_i, Index);
  end

endmodule
