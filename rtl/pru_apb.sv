// The APB completer: decodes an access in its setup phase, and keeps a copy of the state to read.
//
// A write to a state register waits, with pready_o low, until setup takes it (write_valid_o and
// write_ready_i). Every other access ends in two cycles.
module pru_apb #(
    localparam int CounterWidth = pru_pkg::CounterWidth
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    psel_i,
    input  logic                    penable_i,
    input  logic                    pwrite_i,
    input  logic [            11:0] paddr_i,
    input  logic [            31:0] pwdata_i,
    output logic [            31:0] prdata_o,
    output logic                    pready_o,
    output logic                    pslverr_o,
    output logic                    write_valid_o,
    input  logic                    write_ready_i,
    output pru_pkg::index_t         write_index_o,
    output logic                    clear_o,
    output logic [             4:0] counter_index_o,
    input  logic [CounterWidth-1:0] counter_i,
    input  logic                    idle_i
);

  localparam int Registers = pru_pkg::Registers;
  localparam int IndexWidth = pru_pkg::RegIndexWidth;
  localparam logic [11:0] StateEnd = pru_pkg::AddressState + 12'(4 * Registers);
  localparam logic [11:0] CountersEnd = pru_pkg::AddressCounters + 12'(8 * pru_pkg::Counters);

  logic starts, is_state, is_counter, readable;
  pru_pkg::index_t index;
  logic [32*Registers-1:0] copies_q;

  assign starts = psel_i && !penable_i;
  assign is_state = paddr_i[1:0] == '0 && paddr_i >= pru_pkg::AddressState && paddr_i < StateEnd;
  assign is_counter =
      paddr_i[1:0] == '0 && paddr_i >= pru_pkg::AddressCounters && paddr_i < CountersEnd;
  assign readable =
      is_counter || paddr_i == pru_pkg::AddressId || paddr_i == pru_pkg::AddressStatus;
  assign index = IndexWidth'((paddr_i - pru_pkg::AddressState) >> 2);
  assign counter_index_o = paddr_i[7:3];
  assign pready_o = !write_valid_o || write_ready_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      write_valid_o <= 1'b0;
      write_index_o <= '0;
      clear_o <= 1'b0;
      pslverr_o <= 1'b0;
      prdata_o <= '0;
    end else if (starts) begin
      write_valid_o <= pwrite_i && is_state;
      write_index_o <= index;
      clear_o <= pwrite_i && paddr_i == pru_pkg::AddressClear;
      pslverr_o <= !(is_state || paddr_i == pru_pkg::AddressClear || (readable && !pwrite_i));
      if (is_state) prdata_o <= copies_q[32*index+:32];
      else if (is_counter) prdata_o <= paddr_i[2] ? 32'(counter_i >> 32) : counter_i[31:0];
      else if (paddr_i == pru_pkg::AddressId) prdata_o <= pru_pkg::IdValue;
      else prdata_o <= 32'(paddr_i == pru_pkg::AddressStatus && idle_i);
    end else if (pready_o) begin
      write_valid_o <= 1'b0;
      clear_o <= 1'b0;
      pslverr_o <= 1'b0;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) copies_q <= pru_pkg::Resets;
    else if (write_valid_o) begin
      for (int i = 0; i < Registers; i++) begin
        if (write_index_o == IndexWidth'(i)) begin
          copies_q[32*i+:32] <= pwdata_i & pru_pkg::Masks[32*i+:32];
        end
      end
    end
  end

endmodule
