// The APB completer: decodes an access in its setup phase, and keeps the state for reading back.
//
// A state write is held here until setup takes it (write_valid_o and write_ready_i), so it ends at
// once. Only a state write that finds another still held must wait, with pready_o low. Every other
// access ends in two cycles. flush_o and clear_o are set in their writes' access phases.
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
    output logic [            31:0] write_data_o,
    output pru_pkg::state_t         state_o,
    output logic                    flush_o,
    output logic                    clear_o,
    output logic [             4:0] counter_index_o,
    input  logic [CounterWidth-1:0] counter_i,
    input  logic                    idle_i
);

  localparam int Registers = pru_pkg::Registers;
  localparam int IndexWidth = pru_pkg::RegIndexWidth;
  localparam logic [11:0] StateEnd = pru_pkg::AddressState + 12'(4 * Registers);
  localparam logic [11:0] CountersEnd = pru_pkg::AddressCounters + 12'(8 * pru_pkg::Counters);

  logic starts, is_state, is_counter, is_command, is_status, writes_state, takes_write;
  pru_pkg::index_t index;

  assign starts = psel_i && !penable_i;
  assign is_state = paddr_i[1:0] == '0 && paddr_i >= pru_pkg::AddressState && paddr_i < StateEnd;
  assign is_counter =
      paddr_i[1:0] == '0 && paddr_i >= pru_pkg::AddressCounters && paddr_i < CountersEnd;
  assign is_command = paddr_i == pru_pkg::AddressClear || paddr_i == pru_pkg::AddressFlush;
  assign is_status = paddr_i == pru_pkg::AddressId || paddr_i == pru_pkg::AddressStatus ||
      paddr_i == pru_pkg::AddressFeatures || paddr_i == pru_pkg::AddressWriteReady;
  assign index = IndexWidth'((paddr_i - pru_pkg::AddressState) >> 2);
  assign counter_index_o = paddr_i[7:3];
  assign writes_state = (starts || !pready_o) && pwrite_i && is_state;
  assign takes_write = writes_state && (!write_valid_o || write_ready_i);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {write_valid_o, clear_o, flush_o, pslverr_o} <= '0;
      pready_o <= 1'b1;
    end else begin
      write_valid_o <= takes_write || (write_valid_o && !write_ready_i);
      pready_o <= takes_write || !writes_state;
      clear_o <= starts && pwrite_i && paddr_i == pru_pkg::AddressClear;
      flush_o <= starts && pwrite_i && paddr_i == pru_pkg::AddressFlush;
      pslverr_o <= starts && !(is_state || is_command || (!pwrite_i && (is_status || is_counter)));
    end
  end

  always_ff @(posedge clk_i) if (takes_write) {write_index_o, write_data_o} <= {index, pwdata_i};

  // With writes in flight the registers take a write at once. Without, the points in setup are still
  // reading them, so they take it when setup is ready; until then a read gets the held word.
  localparam bit AtOnce = pru_pkg::WritesInFlight != 0;
  logic stores, reads_held;
  pru_pkg::index_t stored_index;
  logic [31:0] stored_data;

  assign stores = AtOnce ? takes_write : write_valid_o && write_ready_i;
  assign {stored_index, stored_data} = AtOnce ? {index, pwdata_i} : {write_index_o, write_data_o};
  assign reads_held =
      !AtOnce && write_valid_o && write_index_o == index && 1'(pru_pkg::PresentRegisters >> index);

  // A register of a feature that is left out has no flip-flops, and reads as after a reset.
  (* mem2reg *) logic [31:0] words[1 << IndexWidth];

  for (genvar i = 0; i < 1 << IndexWidth; i++) begin : g_register
    localparam logic [31:0] Reset = 32'(pru_pkg::Resets >> 32 * i);
    localparam logic [31:0] Mask = 32'(pru_pkg::Masks >> 32 * i);

    if (1'(pru_pkg::PresentRegisters >> i)) begin : g_present
      logic [31:0] word_q;
      assign words[i] = word_q & Mask;

      always_ff @(posedge clk_i or negedge rst_ni) begin
        if (!rst_ni) word_q <= Reset;
        else if (stores && stored_index == IndexWidth'(i)) word_q <= stored_data;
      end
    end else begin : g_absent
      assign words[i] = Reset;
    end
  end

  for (genvar i = 0; i < Registers; i++) begin : g_state
    assign state_o[32*i+:32] = words[i];
  end

  // A read of a counter's low word keeps the high word, in case the next access asks for it.
  logic [CounterWidth-33:0] kept_high_q, high;
  logic [4:0] kept_index_q;
  logic has_kept_q;

  assign high = has_kept_q && kept_index_q == counter_index_o ?
      kept_high_q : counter_i[CounterWidth-1:32];

  always_ff @(posedge clk_i) begin
    if (starts) {kept_index_q, kept_high_q} <= {counter_index_o, counter_i[CounterWidth-1:32]};
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      has_kept_q <= 1'b0;
      prdata_o <= '0;
    end else if (starts) begin
      has_kept_q <= is_counter && !pwrite_i && !paddr_i[2];
      if (is_state) begin
        prdata_o <= reads_held ? write_data_o & pru_pkg::word_of(pru_pkg::Masks, index) : words[index];
      end else if (is_counter && pru_pkg::HasCounters) begin
        prdata_o <= paddr_i[2] ? 32'(high) : counter_i[31:0];
      end else begin
        case (paddr_i)
          pru_pkg::AddressId: prdata_o <= pru_pkg::IdValue;
          pru_pkg::AddressStatus: prdata_o <= 32'(idle_i);
          pru_pkg::AddressFeatures: prdata_o <= pru_pkg::FeaturesValue;
          pru_pkg::AddressWriteReady: prdata_o <= 32'(!write_valid_o || write_ready_i);
          default: prdata_o <= '0;
        endcase
      end
    end
  end

endmodule
