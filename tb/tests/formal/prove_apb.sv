// pru_apb, under any requester that keeps to APB: each write to a state register is passed on
// once, and waits only while an earlier one is held; errors follow the map; a read gives what the map says.
module prove_apb (
    input logic                             clk_i,
    input logic                             rst_ni,
    input logic                             psel_i,
    input logic                             penable_i,
    input logic                             pwrite_i,
    input logic [                     11:0] paddr_i,
    input logic [                     31:0] pwdata_i,
    input logic                             write_ready_i,
    input logic [pru_pkg::CounterWidth-1:0] counter_i,
    input logic                             idle_i
);

  logic [31:0] prdata;
  logic pready, pslverr, write_valid, clear, flush;
  logic [31:0] write_data;
  pru_pkg::state_t state;
  pru_pkg::index_t write_index;
  logic [4:0] counter_index;

  pru_apb dut (
      .clk_i, .rst_ni, .psel_i, .penable_i, .pwrite_i, .paddr_i, .pwdata_i, .prdata_o(prdata),
      .pready_o(pready), .pslverr_o(pslverr), .write_valid_o(write_valid), .write_ready_i,
      .write_index_o(write_index), .write_data_o(write_data), .state_o(state), .flush_o(flush),
      .clear_o(clear), .counter_index_o(counter_index), .counter_i,
      .idle_i);

  logic access_q, waited_q, idle_q;
  logic [44:0] request_q;
  logic [63:0] counter_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) access_q <= 1'b0;
    else access_q <= psel_i && !(penable_i && pready);
  end

  always_ff @(posedge clk_i) begin
    request_q <= {pwrite_i, paddr_i, pwdata_i};
    waited_q <= access_q;
    idle_q <= idle_i;
    counter_q <= counter_i;
  end

  // PENABLE is free while another completer is selected, and PWDATA during a read.
  initial assume (!rst_ni);
  always_comb begin
    if (access_q) begin
      assume (psel_i && penable_i && {pwrite_i, paddr_i} == request_q[44:32]);
      assume (!pwrite_i || pwdata_i == request_q[31:0]);
    end else begin
      assume (!(psel_i && penable_i));
    end
  end

  logic [11:0] state_offset, counter_offset;
  logic is_state, is_counter, is_id, is_status, is_clear, is_flush, is_features, is_ready, mapped, read_only;

  assign state_offset = paddr_i - pru_pkg::AddressState;
  assign counter_offset = paddr_i - pru_pkg::AddressCounters;
  assign is_state = state_offset[1:0] == 0 && state_offset[11:2] < pru_pkg::Registers;
  assign is_counter = counter_offset[1:0] == 0 && counter_offset[11:3] < pru_pkg::Counters;
  assign is_id = paddr_i == pru_pkg::AddressId;
  assign is_status = paddr_i == pru_pkg::AddressStatus;
  assign is_clear = paddr_i == pru_pkg::AddressClear;
  assign is_flush = paddr_i == pru_pkg::AddressFlush;
  assign is_features = paddr_i == pru_pkg::AddressFeatures;
  assign is_ready = paddr_i == pru_pkg::AddressWriteReady;
  assign read_only = is_counter || is_id || is_status || is_features || is_ready;
  assign mapped = is_state || is_clear || is_flush || read_only;

  // A state write is held from its last cycle until setup takes it.
  logic ends_write, held_q, had_room_q;
  logic [41:0] held_write, held_write_q;

  assign ends_write = access_q && pwrite_i && is_state && pready;
  assign held_write = ends_write ? {state_offset[11:2], pwdata_i} : held_write_q;

  // The latest access, if it read the low word of a counter.
  logic read_low_q, follows_low;
  logic [8:0] low_index_q;
  logic [31:0] low_high_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {held_q, read_low_q} <= '0;
    else begin
      held_q <= (held_q || ends_write) && !write_ready_i;
      if (access_q) read_low_q <= is_counter && !pwrite_i && !counter_offset[2];
    end
  end

  always_ff @(posedge clk_i) begin
    held_write_q <= held_write;
    had_room_q <= !write_valid || write_ready_i;
    if (access_q) {low_index_q, low_high_q} <= {counter_offset[11:3], counter_q[63:32]};
  end

  assign follows_low = read_low_q && low_index_q == counter_offset[11:3];

  // The solver picks one register to watch, which stands for all.
  pru_pkg::index_t watched;
  logic [31:0] value_q;
  logic at_watched;

  assign watched = $anyconst;
  assign at_watched = access_q && is_state && state_offset[11:2] == watched;
  always_comb assume (watched < pru_pkg::Registers);

  logic written_q, present;
  logic [31:0] value, mask;

  assign present = pru_pkg::PresentRegisters >> watched;
  assign mask  = pru_pkg::Masks >> {watched, 5'd0};
  assign value = written_q ? value_q : 32'(pru_pkg::Resets >> {watched, 5'd0});

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {written_q, value_q} <= '0;
    else if (at_watched && pwrite_i && pready && present) {written_q, value_q} <= {1'b1, pwdata_i & mask};
  end

  // What setup has been passed of it.
  logic passed_q, holds_watched;
  logic [31:0] passed_value_q, passed, latest;

  assign holds_watched = write_valid && write_index == watched && present;
  assign passed = passed_q ? passed_value_q : 32'(pru_pkg::Resets >> {watched, 5'd0});
  assign latest = ends_write && at_watched && present ? pwdata_i & mask : value;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {passed_q, passed_value_q} <= '0;
    else if (holds_watched && write_ready_i) {passed_q, passed_value_q} <= {1'b1, write_data & mask};
  end

  always_comb begin
    passes_state_writes : assert (write_valid == (held_q || ends_write) && !(held_q && ends_write));
    right_write : assert (!write_valid || {10'(write_index), write_data} == held_write);
    waits_only_for_setup : assert (pready == (!access_q || !pwrite_i || !is_state || had_room_q));
    flushes_once : assert (flush == (access_q && pwrite_i && is_flush));
    state_follows :
    assert (32'(state >> {watched, 5'd0}) == (pru_pkg::WritesInFlight != 0 ? latest : passed));
    setup_gets_every_write : assert (latest == (holds_watched ? write_data & mask : passed));
    errors_by_the_map : assert (pslverr == (access_q && (!mapped || (pwrite_i && read_only))));
    clears_once : assert (clear == (access_q && pwrite_i && is_clear));
    right_counter : assert (!is_counter || counter_index == counter_offset[11:3]);
    if (access_q && !pwrite_i) begin
      reads_back : assert (!at_watched || prdata == value);
      reads_id : assert (!is_id || prdata == pru_pkg::IdValue);
      reads_status : assert (!is_status || prdata == 32'(idle_q));
      reads_clear : assert (!(is_clear || is_flush) || prdata == '0);
      reads_features : assert (!is_features || prdata == pru_pkg::FeaturesValue);
      reads_ready : assert (!is_ready || prdata == 32'(had_room_q));
      reads_counter :
      assert (!is_counter || prdata == (!pru_pkg::HasCounters ? '0 : !counter_offset[2] ? counter_q[31:0] :
                                        follows_low ? low_high_q : counter_q[63:32]));
      high_word_kept : cover (follows_low && counter_offset[2] && prdata != counter_q[63:32]);
      written_and_read : cover (at_watched && written_q && prdata == 32'hdead_beef);
      counter_read : cover (is_counter && counter_offset[2] && (prdata != '0) == pru_pkg::HasCounters);
    end
    write_that_waited : cover (write_valid && pready && waited_q);
    write_refused : cover (pslverr && mapped);
    cleared : cover (clear);
  end

`ifdef LEMMAS
  (* hierconn *) wire \dut.has_kept_q ;
  (* hierconn *) wire [4:0] \dut.kept_index_q ;
  (* hierconn *) wire [pru_pkg::CounterWidth-33:0] \dut.kept_high_q ;

  always_comb begin
    if (access_q) begin
      assert (\dut.has_kept_q == (is_counter && !pwrite_i && !counter_offset[2]));
      assert (!\dut.has_kept_q || (\dut.kept_index_q == counter_offset[11:3] &&
                                   \dut.kept_high_q == counter_q[63:32]));
    end else begin
      assert (\dut.has_kept_q == read_low_q);
      assert (!read_low_q || (\dut.kept_index_q == low_index_q && \dut.kept_high_q == low_high_q));
    end
  end
`endif

endmodule
