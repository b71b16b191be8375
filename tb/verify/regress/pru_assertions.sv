// The rules of AXI4-Stream and APB, bound to each interface of the unit: its ports, the register
// writes on their way to setup, and both sides of every FIFO. Verilate with --assert.
/* verilator lint_off DECLFILENAME */

// The bench turns assertions on only after the first reset, as registers hold noise until then.
`define PRU_RULE(name, rule, words) \
  name : assert property (@(posedge clk_i) disable iff (!rst_ni) rule) else $error(words);

module pru_stream_rules #(
    parameter int Width = 8
) (
    input logic             clk_i,
    input logic             rst_ni,
    input logic             valid_i,
    input logic             ready_i,
    input logic [Width-1:0] data_i
);

  logic waited_q, in_reset_q;
  logic [Width-1:0] data_q;

  always @(posedge clk_i) begin
    in_reset_q <= !rst_ni;
    waited_q <= rst_ni && valid_i && !ready_i;
    if (valid_i && !ready_i) data_q <= data_i;
  end

  `PRU_RULE(reset_first, in_reset_q |-> !valid_i, "valid is high at the first edge after a reset")
  `PRU_RULE(valid_held, waited_q |-> valid_i, "valid fell before ready")
  `PRU_RULE(data_held, waited_q && valid_i |-> data_i == data_q, "the data changed before ready")

endmodule

module pru_apb_rules (
    input logic        clk_i,
    input logic        rst_ni,
    input logic        psel_i,
    input logic        penable_i,
    input logic        pwrite_i,
    input logic [11:0] paddr_i,
    input logic [31:0] pwdata_i,
    input logic        pready_i,
    input logic        pslverr_i
);

  logic access, under_way_q;
  logic [44:0] request, request_q;

  assign access  = psel_i && penable_i;
  assign request = {pwrite_i, paddr_i, pwrite_i ? pwdata_i : 32'd0};

  always @(posedge clk_i) begin
    under_way_q <= rst_ni && psel_i && !(penable_i && pready_i);
    request_q   <= request;
  end

  `PRU_RULE(setup_first, access |-> under_way_q, "an access phase came without a setup phase")
  `PRU_RULE(access_held, under_way_q |-> access, "an access was given up before PREADY")
  `PRU_RULE(request_held, under_way_q && access |-> request == request_q,
            "PADDR, PWRITE or PWDATA changed during an access")
  // APB only recommends this one.
  `PRU_RULE(error_at_end, pslverr_i |-> access && pready_i, "PSLVERR is set outside a last cycle")

endmodule

module pru_idle_rules (
    input logic clk_i,
    input logic rst_ni,
    input logic idle_i,
    input logic output_valid_i
);

  logic in_reset_q;
  always @(posedge clk_i) in_reset_q <= !rst_ni;

  `PRU_RULE(idle_after_reset, in_reset_q |-> idle_i, "work is left after a reset")
  `PRU_RULE(idle_is_empty, idle_i |-> !output_valid_i, "idle is set beside a valid output")

endmodule

bind pru_top pru_stream_rules #(.Width(320)) u_vertex_rules (
    .clk_i, .rst_ni, .valid_i(vertex_tvalid_i), .ready_i(vertex_tready_o), .data_i(vertex_tdata_i));

bind pru_top pru_stream_rules #(.Width(448)) u_quad_rules (
    .clk_i, .rst_ni, .valid_i(quad_tvalid_o), .ready_i(quad_tready_i), .data_i(quad_tdata_o));

bind pru_top pru_apb_rules u_apb_rules (
    .clk_i, .rst_ni, .psel_i, .penable_i, .pwrite_i, .paddr_i, .pwdata_i,
    .pready_i(pready_o), .pslverr_i(pslverr_o));

bind pru_top pru_idle_rules u_idle_rules (
    .clk_i, .rst_ni, .idle_i(idle_o), .output_valid_i(quad_tvalid_o || setup_valid_o));

bind pru_apb pru_stream_rules #(.Width(4)) u_write_rules (
    .clk_i, .rst_ni, .valid_i(write_valid_o), .ready_i(write_ready_i), .data_i(write_index_o));

// A flush withdraws what waits at a FIFO, as a reset does. The last FIFO itself is not flushed.
`ifdef PRU_HAS_FLUSH
`define PRU_UNLESS(flush) rst_ni && !flush
`else
`define PRU_UNLESS(flush) rst_ni
`endif

bind pru_fifo pru_stream_rules #(.Width(Width)) u_in_rules (
    .clk_i, .rst_ni(`PRU_UNLESS(pru_raster.flush_i)),
    .valid_i(in_valid_i), .ready_i(in_ready_o), .data_i(in_data_i));

bind pru_fifo pru_stream_rules #(.Width(Width)) u_out_rules (
    .clk_i, .rst_ni(`PRU_UNLESS(flush_i)),
    .valid_i(out_valid_o), .ready_i(out_ready_i), .data_i(out_data_o));

`undef PRU_UNLESS
`undef PRU_RULE
