// The point rasterization unit: vertices in, 2 x 2 quads out, state over APB.
//
// docs/reference/interfaces.md gives the fields of each stream and the register map. Port widths are the
// same in every configuration.
module pru_top (
    input logic clk_i,
    input logic rst_ni,

    // APB
    input  logic        psel_i,
    input  logic        penable_i,
    input  logic        pwrite_i,
    input  logic [11:0] paddr_i,
    input  logic [31:0] pwdata_i,
    output logic [31:0] prdata_o,
    output logic        pready_o,
    output logic        pslverr_o,

    // AXI4-Stream
    input  logic         vertex_tvalid_i,
    output logic         vertex_tready_o,
    input  logic [319:0] vertex_tdata_i,

    // AXI4-Stream
    output logic         quad_tvalid_o,
    input  logic         quad_tready_i,
    output logic [447:0] quad_tdata_o,

    // For a test bench: the setup result of each point that is not discarded, for one cycle.
    output logic         setup_valid_o,
    output logic [191:0] setup_data_o,

    // No point, quad or register write is inside.
    output logic idle_o
);

  if (pru_pkg::QuadFifoDepth < 1) begin : g_no_output_register
    $error("pru_top: QuadFifoDepth must be at least 1");
  end

  logic write_valid, write_ready, setup_ready, flush, clear;
  pru_pkg::index_t write_index;
  logic [31:0] write_data;
  pru_pkg::state_t state;
  logic [4:0] counter_index;
  logic [pru_pkg::CounterWidth-1:0] counter;

  pru_apb u_apb (
      .clk_i,
      .rst_ni,
      .psel_i,
      .penable_i,
      .pwrite_i,
      .paddr_i,
      .pwdata_i,
      .prdata_o,
      .pready_o,
      .pslverr_o,
      .write_valid_o  (write_valid),
      .write_ready_i  (write_ready),
      .write_index_o  (write_index),
      .write_data_o   (write_data),
      .state_o        (state),
      .flush_o        (flush),
      .clear_o        (clear),
      .counter_index_o(counter_index),
      .counter_i      (counter),
      .idle_i         (idle_o)
  );

  pru_pkg::point_t point;
  logic takes_vertices, point_valid, point_ready, discard;
  logic setup_busy, setup_blocked, setup_occupied;

  // A write or a flush goes ahead of a vertex that is offered in the same cycle.
  assign takes_vertices  = !write_valid && !flush;
  assign vertex_tready_o = setup_ready && takes_vertices;

  pru_setup u_setup (
      .clk_i,
      .rst_ni,
      .flush_i       (flush),
      .ready_o       (setup_ready),
      .vertex_valid_i(vertex_tvalid_i && takes_vertices),
      .vertex_i      (vertex_tdata_i),
      .state_i       (state),
      .write_valid_i (write_valid),
      .write_ready_o (write_ready),
      .write_index_i (write_index),
      .write_data_i  (write_data),
      .point_valid_o (point_valid),
      .point_ready_i (point_ready),
      .point_o       (point),
      .result_valid_o(setup_valid_o),
      .result_o      (setup_data_o),
      .discard_o     (discard),
      .busy_o        (setup_busy),
      .blocked_o     (setup_blocked),
      .occupied_o    (setup_occupied)
  );

  pru_pkg::quad_t quad;
  logic [3:0] fragments;
  logic [1:0] raster_busy, raster_blocked;
  logic raster_occupied;

  pru_raster u_raster (
      .clk_i,
      .rst_ni,
      .flush_i      (flush),
      .point_valid_i(point_valid),
      .point_ready_o(point_ready),
      .point_i      (point),
      .quad_valid_o (quad_tvalid_o),
      .quad_ready_i (quad_tready_i),
      .quad_o       (quad),
      .busy_o       (raster_busy),
      .blocked_o    (raster_blocked),
      .occupied_o   (raster_occupied)
  );

  pru_output u_output (
      .quad_i     (quad),
      .beat_o     (quad_tdata_o),
      .fragments_o(fragments)
  );

  assign idle_o = !setup_occupied && !raster_occupied;

  if (pru_pkg::HasCounters) begin : g_counters
    pru_counters u_counters (
        .clk_i,
        .rst_ni,
        .clear_i    (clear),
        .occupied_i (!idle_o),
        .point_i    (vertex_tvalid_i && vertex_tready_o),
        .discard_i  (discard),
        .fragments_i(fragments),
        .busy_i     ({quad_tvalid_o && quad_tready_i, raster_busy, setup_busy}),
        .blocked_i  ({quad_tvalid_o && !quad_tready_i, raster_blocked, setup_blocked}),
        .index_i    (counter_index),
        .value_o    (counter)
    );
  end else begin : g_no_counters
    logic unused_events;
    assign unused_events = ^{
      clear, discard, fragments, raster_busy, setup_busy, raster_blocked, setup_blocked, counter_index
    };
    assign counter = '0;
  end

endmodule
