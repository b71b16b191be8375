// A state register that limits a size, as a fine size: rounded down, and saturating.
//
// Like pru_setting, it follows the writes that pass, or else the register that APB keeps, which it
// takes a cycle to convert. Twin of SetupUnit::fine_limit.
module pru_limit #(
    parameter logic [pru_pkg::RegIndexWidth-1:0] Index = '0
) (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        write_i,
    input  pru_pkg::index_t             write_index_i,
    input  logic [                31:0] write_data_i,
    input  pru_pkg::state_t             state_i,
    output logic [pru_pkg::SizeWidth:0] limit_o
);

  localparam bit NanIsLargest = Index == pru_pkg::RegSizeMax;

  logic unused_inputs;
  assign unused_inputs = ^{rst_ni, write_i, write_index_i, write_data_i, state_i};

  if (pru_pkg::WritesInFlight != 0) begin : g_copy
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        limit_o <= pru_pkg::fine_size(pru_pkg::word_of(pru_pkg::Resets, Index), NanIsLargest);
      end else if (write_i && write_index_i == Index) begin
        limit_o <= pru_pkg::fine_size(write_data_i, NanIsLargest);
      end
    end
  end else begin : g_shared
    always_ff @(posedge clk_i) begin
      limit_o <= pru_pkg::fine_size(pru_pkg::word_of(state_i, Index), NanIsLargest);
    end
  end

endmodule
