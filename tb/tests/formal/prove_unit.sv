// pru_top, around the modules that have proofs of their own, whose outputs are anything here. It is
// wired as those proofs take it to be, its FIFOs are queues of their full width, and a quad reaches
// the port with even coordinates and unchanged data.
//
// cut: pru_apb pru_setup pru_rows pru_cover pru_counters
module prove_unit (
    input  logic         clk_i,
    input  logic [ 46:0] apb_i,
    input  logic         vertex_tvalid_i,
    input  logic [319:0] vertex_tdata_i,
    input  logic         quad_tready_i,
    output logic [  5:0] bad_wiring,
    output logic [  2:0] bad_handshakes,
    output logic [511:0] bad_points,
    output logic [511:0] bad_rows,
    output logic [511:0] bad_quads,
    output logic [  5:0] bad_output,
    output logic         reach_full_fifos
);

  localparam int Samples = pru_pkg::MaxSamples;

  logic rst_ni, vertex_tready, quad_tvalid, idle, flush;
  logic [33:0] answer;
  logic [2:0] full;
  pru_pkg::quad_beat_t beat;
  pru_pkg::point_t point;
  pru_pkg::row_t row;
  pru_pkg::quad_t quad, sent;

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  pru_top dut (
      .clk_i, .rst_ni, .psel_i(apb_i[46]), .penable_i(apb_i[45]), .pwrite_i(apb_i[44]),
      .paddr_i(apb_i[43:32]), .pwdata_i(apb_i[31:0]), .prdata_o(answer[31:0]), .pready_o(answer[32]),
      .pslverr_o(answer[33]), .vertex_tvalid_i, .vertex_tready_o(vertex_tready), .vertex_tdata_i,
      .quad_tvalid_o(quad_tvalid), .quad_tready_i, .quad_tdata_o(beat), .idle_o(idle));

  (* hierconn *) wire \dut.u_apb.rst_ni , \dut.u_apb.psel_i ;
  (* hierconn *) wire \dut.u_apb.penable_i , \dut.u_apb.pwrite_i ;
  (* hierconn *) wire \dut.u_apb.pready_o , \dut.u_apb.pslverr_o ;
  (* hierconn *) wire \dut.u_apb.write_valid_o , \dut.u_apb.write_ready_i ;
  (* hierconn *) wire \dut.u_apb.flush_o , \dut.u_apb.idle_i ;
  (* hierconn *) wire \dut.u_setup.rst_ni , \dut.u_setup.flush_i ;
  (* hierconn *) wire \dut.u_setup.ready_o , \dut.u_setup.vertex_valid_i ;
  (* hierconn *) wire \dut.u_setup.write_valid_i , \dut.u_setup.write_ready_o ;
  (* hierconn *) wire \dut.u_setup.point_valid_o , \dut.u_setup.point_ready_i ;
  (* hierconn *) wire \dut.u_setup.occupied_o ;
  (* hierconn *) wire \dut.u_raster.u_rows.rst_ni , \dut.u_raster.u_rows.flush_i ;
  (* hierconn *) wire \dut.u_raster.u_rows.point_valid_i , \dut.u_raster.u_rows.point_ready_o ;
  (* hierconn *) wire \dut.u_raster.u_rows.row_valid_o , \dut.u_raster.u_rows.row_ready_i ;
  (* hierconn *) wire \dut.u_raster.u_rows.occupied_o ;
  (* hierconn *) wire \dut.u_raster.u_cover.rst_ni , \dut.u_raster.u_cover.flush_i ;
  (* hierconn *) wire \dut.u_raster.u_cover.row_valid_i , \dut.u_raster.u_cover.row_ready_o ;
  (* hierconn *) wire \dut.u_raster.u_cover.quad_valid_o , \dut.u_raster.u_cover.quad_ready_i ;
  (* hierconn *) wire \dut.u_raster.u_cover.occupied_o ;
  (* hierconn *) wire [11:0] \dut.u_apb.paddr_i ;
  (* hierconn *) wire [31:0] \dut.u_apb.pwdata_i , \dut.u_apb.prdata_o ;
  (* hierconn *) wire [31:0] \dut.u_apb.write_data_o , \dut.u_setup.write_data_i ;
  (* hierconn *) wire [pru_pkg::RegIndexWidth-1:0] \dut.u_apb.write_index_o , \dut.u_setup.write_index_i ;
  (* hierconn *) wire [32*pru_pkg::Registers-1:0] \dut.u_apb.state_o , \dut.u_setup.state_i ;
  (* hierconn *) wire [319:0] \dut.u_setup.vertex_i ;
  (* hierconn *) wire [$bits(point)-1:0] \dut.u_setup.point_o , \dut.u_raster.u_rows.point_i ;
  (* hierconn *) wire [$bits(row)-1:0] \dut.u_raster.u_rows.row_o , \dut.u_raster.u_cover.row_i ;
  (* hierconn *) wire [$bits(quad)-1:0] \dut.u_raster.u_cover.quad_o , \dut.quad ;

  assign flush = \dut.u_apb.flush_o ;
  assign bad_wiring[4:0] = {
    {\dut.u_apb.psel_i , \dut.u_apb.penable_i , \dut.u_apb.pwrite_i , \dut.u_apb.paddr_i ,
     \dut.u_apb.pwdata_i , \dut.u_apb.pslverr_o , \dut.u_apb.pready_o , \dut.u_apb.prdata_o ,
     \dut.u_apb.idle_i } != {apb_i, answer, idle},
    {\dut.u_setup.write_valid_i , \dut.u_setup.write_ready_o , \dut.u_setup.write_index_i ,
     \dut.u_setup.write_data_i , \dut.u_setup.state_i , \dut.u_setup.vertex_i } !=
    {\dut.u_apb.write_valid_o , \dut.u_apb.write_ready_i , \dut.u_apb.write_index_o ,
     \dut.u_apb.write_data_o , \dut.u_apb.state_o , vertex_tdata_i},
    {\dut.u_setup.vertex_valid_i , vertex_tready} !=
    (\dut.u_apb.write_valid_o || flush ? 2'b0 : {vertex_tvalid_i, \dut.u_setup.ready_o }),
    {\dut.u_setup.flush_i , \dut.u_raster.u_rows.flush_i , \dut.u_raster.u_cover.flush_i ,
     \dut.u_apb.rst_ni , \dut.u_setup.rst_ni , \dut.u_raster.u_rows.rst_ni ,
     \dut.u_raster.u_cover.rst_ni } != {{3{flush}}, {4{rst_ni}}},
    idle == (\dut.u_setup.occupied_o || \dut.u_raster.u_rows.point_valid_i ||
             \dut.u_raster.u_rows.occupied_o || \dut.u_raster.u_cover.row_valid_i ||
             \dut.u_raster.u_cover.occupied_o || quad_tvalid)
  };

  pru_link_check #(.Width($bits(point)), .Depth(pru_pkg::PointFifoDepth)) u_points (
      .clk_i, .rst_ni, .flush_i(flush), .in_valid_i(\dut.u_setup.point_valid_o ),
      .in_ready_i(\dut.u_setup.point_ready_i ), .data_i(\dut.u_setup.point_o ),
      .out_valid_i(\dut.u_raster.u_rows.point_valid_i ), .out_ready_i(\dut.u_raster.u_rows.point_ready_o ),
      .data_o(point), .bad_o(bad_handshakes[0]), .full_o(full[0]));
  pru_link_check #(.Width($bits(row)), .Depth(pru_pkg::RowFifoDepth)) u_rows (
      .clk_i, .rst_ni, .flush_i(flush), .in_valid_i(\dut.u_raster.u_rows.row_valid_o ),
      .in_ready_i(\dut.u_raster.u_rows.row_ready_i ), .data_i(\dut.u_raster.u_rows.row_o ),
      .out_valid_i(\dut.u_raster.u_cover.row_valid_i ), .out_ready_i(\dut.u_raster.u_cover.row_ready_o ),
      .data_o(row), .bad_o(bad_handshakes[1]), .full_o(full[1]));
  // A flush leaves this one alone, so a quad that is offered stays until it is taken.
  pru_link_check #(.Width($bits(quad)), .Depth(pru_pkg::QuadFifoDepth)) u_quads (
      .clk_i, .rst_ni, .flush_i(1'b0), .in_valid_i(\dut.u_raster.u_cover.quad_valid_o ),
      .in_ready_i(\dut.u_raster.u_cover.quad_ready_i ), .data_i(\dut.u_raster.u_cover.quad_o ),
      .out_valid_i(quad_tvalid), .out_ready_i(quad_tready_i),
      .data_o(quad), .bad_o(bad_handshakes[2]), .full_o(full[2]));

  assign sent = \dut.quad ;
  assign bad_points = \dut.u_raster.u_rows.point_valid_i ? \dut.u_raster.u_rows.point_i ^ point : '0;
  assign bad_rows = \dut.u_raster.u_cover.row_valid_i ? \dut.u_raster.u_cover.row_i ^ row : '0;
  assign bad_quads = quad_tvalid ? sent ^ quad : '0;
  assign reach_full_fifos = rst_ni && &full;

  logic [63:0] masks;
  logic [3:0] fragments;

  assign masks = beat.mask;
  assign bad_output[5:4] = {
    {beat.color, beat.z, beat.tag} != sent.payload,
    {beat.x, beat.y} != {2'b0, sent.quad_x, 1'b0, 2'b0, sent.quad_y, 1'b0}
  };

  for (genvar p = 0; p < 4; p++) begin : g_pixel
    assign fragments[p] = masks[16*p+:16] != '0;
    assign bad_output[p] = masks[16*p+:16] != 16'(Samples'(sent.masks >> p * Samples));
  end

`ifdef HasCounters
  (* hierconn *) wire \dut.g_counters.u_counters.rst_ni , \dut.g_counters.u_counters.clear_i ;
  (* hierconn *) wire \dut.g_counters.u_counters.occupied_i , \dut.g_counters.u_counters.point_i ;
  (* hierconn *) wire \dut.g_counters.u_counters.discard_i , \dut.u_apb.clear_o ;
  (* hierconn *) wire \dut.u_setup.discard_o , \dut.u_setup.busy_o ;
  (* hierconn *) wire \dut.u_setup.blocked_o , \dut.u_raster.u_rows.busy_o ;
  (* hierconn *) wire \dut.u_raster.u_rows.blocked_o , \dut.u_raster.u_cover.busy_o ;
  (* hierconn *) wire \dut.u_raster.u_cover.blocked_o ;
  (* hierconn *) wire [3:0] \dut.g_counters.u_counters.fragments_i , \dut.g_counters.u_counters.busy_i ;
  (* hierconn *) wire [3:0] \dut.g_counters.u_counters.blocked_i ;
  (* hierconn *) wire [4:0] \dut.g_counters.u_counters.index_i , \dut.u_apb.counter_index_o ;
  (* hierconn *) wire [pru_pkg::CounterWidth-1:0] \dut.g_counters.u_counters.value_o , \dut.u_apb.counter_i ;

  assign bad_wiring[5] = {
    \dut.g_counters.u_counters.rst_ni , \dut.g_counters.u_counters.clear_i ,
    \dut.g_counters.u_counters.occupied_i , \dut.g_counters.u_counters.point_i ,
    \dut.g_counters.u_counters.discard_i , \dut.g_counters.u_counters.fragments_i ,
    \dut.g_counters.u_counters.busy_i , \dut.g_counters.u_counters.blocked_i ,
    \dut.g_counters.u_counters.index_i , \dut.g_counters.u_counters.value_o 
  } != {
    rst_ni, \dut.u_apb.clear_o , !idle, vertex_tvalid_i && vertex_tready, \dut.u_setup.discard_o , fragments,
    quad_tvalid && quad_tready_i, \dut.u_raster.u_cover.busy_o , \dut.u_raster.u_rows.busy_o ,
    \dut.u_setup.busy_o , quad_tvalid && !quad_tready_i, \dut.u_raster.u_cover.blocked_o ,
    \dut.u_raster.u_rows.blocked_o , \dut.u_setup.blocked_o , \dut.u_apb.counter_index_o ,
    \dut.u_apb.counter_i 
  };
`else
  assign bad_wiring[5] = 1'b0;
`endif

endmodule
