// The point rasterization unit: vertices in, 2 x 2 quads out, state over APB.
//
// docs/interfaces.md gives the fields of each stream and the register map. Port widths are the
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

  localparam int Samples = pru_pkg::MaxSamples;
  localparam int CoverageBits = pru_pkg::CoverageBits;
  localparam int CoordWidth = pru_pkg::CoordWidth;

  logic write_valid, setup_ready, clear;
  pru_pkg::index_t write_index;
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
      .write_ready_i  (setup_ready),
      .write_index_o  (write_index),
      .clear_o        (clear),
      .counter_index_o(counter_index),
      .counter_i      (counter),
      .idle_i         (idle_o)
  );

  pru_pkg::point_t point;
  logic [pru_pkg::SizeWidth-1:0] derived;
  logic point_valid, point_ready, discard, setup_occupied;
  logic [30:0] unused_flags;

  // A write goes ahead of a vertex that is offered in the same cycle.
  assign vertex_tready_o = setup_ready && !write_valid;
  assign unused_flags = vertex_tdata_i[319:289];

  pru_setup u_setup (
      .clk_i,
      .rst_ni,
      .ready_o       (setup_ready),
      .vertex_valid_i(vertex_tvalid_i && !write_valid),
      .vertex_i      (vertex_tdata_i[288:0]),
      .write_valid_i (write_valid),
      .write_index_i (write_index),
      .write_data_i  (pwdata_i),
      .point_valid_o (point_valid),
      .point_ready_i (point_ready),
      .point_o       (point),
      .derived_o     (derived),
      .discard_o     (discard),
      .occupied_o    (setup_occupied)
  );

  assign setup_valid_o = point_valid && point_ready;
  assign setup_data_o = {
    16'(point.shared.style.shape),
    16'(point.shared.fade),
    32'(derived),
    32'(point.width),
    32'($signed(point.y)),
    32'($signed(point.x)),
    point.shared.payload.tag
  };

  pru_pkg::quad_t quad;
  logic [1:0] raster_busy, raster_blocked;
  logic raster_occupied;

  pru_raster u_raster (
      .clk_i,
      .rst_ni,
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

  logic [4*16-1:0] masks, coverages;
  logic [2*32-1:0] s, t;
  logic [3:0] fragments;

  for (genvar p = 0; p < 4; p++) begin : g_pixel
    assign masks[16*p+:16] = 16'(Samples'(quad.mask >> Samples * p));
    assign coverages[16*p+:16] = 16'(CoverageBits'(quad.coverage >> CoverageBits * p));
    assign fragments[p] = masks[16*p+:16] != '0;
  end

  for (genvar i = 0; i < 2; i++) begin : g_coord
    assign s[32*i+:32] = 32'($signed(CoordWidth'(quad.s >> CoordWidth * i)));
    assign t[32*i+:32] = 32'($signed(CoordWidth'(quad.t >> CoordWidth * i)));
  end

  assign quad_tdata_o = {
    t,
    s,
    coverages,
    masks,
    quad.alpha,
    16'({quad.quad_y, 1'b0}),
    16'({quad.quad_x, 1'b0}),
    32'(quad.fade),
    quad.payload
  };

  assign idle_o = !setup_occupied && !raster_occupied;

  pru_counters u_counters (
      .clk_i,
      .rst_ni,
      .clear_i    (clear),
      .occupied_i (!idle_o),
      .point_i    (vertex_tvalid_i && vertex_tready_o),
      .discard_i  (discard),
      .fragments_i(fragments),
      .busy_i({
        quad_tvalid_o && quad_tready_i, raster_busy, setup_ready && (vertex_tvalid_i || write_valid)
      }),
      .blocked_i  ({quad_tvalid_o && !quad_tready_i, raster_blocked, !setup_ready}),
      .index_i    (counter_index),
      .value_o    (counter)
  );

endmodule
