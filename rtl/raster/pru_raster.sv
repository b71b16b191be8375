// From points to quads: FIFO, rows, FIFO, walk and cover, FIFO. Valid/ready on both sides.
//
// flush_i drops all that has not reached the last FIFO, whose head may not be withdrawn.
// Twin of pru::fixed::RasterUnit for the values, and of pru::tlm::RasterModule for the timing.
module pru_raster (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            flush_i,
    input  logic            point_valid_i,
    output logic            point_ready_o,
    input  pru_pkg::point_t point_i,
    output logic            quad_valid_o,
    input  logic            quad_ready_i,
    output pru_pkg::quad_t  quad_o,
    output logic [     1:0] busy_o,         // Bit 0 is for rows, bit 1 for walk.
    output logic [     1:0] blocked_o,
    output logic            occupied_o
);

  pru_pkg::point_t point;
  pru_pkg::row_t new_row, row;
  pru_pkg::quad_t new_quad;
  logic point_valid, point_ready, new_row_valid, new_row_ready, row_valid, row_ready;
  logic new_quad_valid, new_quad_ready, rows_occupied, cover_occupied;

  pru_fifo #(
      .Width($bits(point)), .Depth(pru_pkg::PointFifoDepth)
  ) u_point_fifo (
      .clk_i,
      .rst_ni,
      .flush_i,
      .in_valid_i (point_valid_i),
      .in_ready_o (point_ready_o),
      .in_data_i  (point_i),
      .out_valid_o(point_valid),
      .out_ready_i(point_ready),
      .out_data_o (point)
  );

  pru_rows u_rows (
      .clk_i,
      .rst_ni,
      .flush_i,
      .point_valid_i(point_valid),
      .point_ready_o(point_ready),
      .point_i      (point),
      .row_valid_o  (new_row_valid),
      .row_ready_i  (new_row_ready),
      .row_o        (new_row),
      .busy_o       (busy_o[0]),
      .blocked_o    (blocked_o[0]),
      .occupied_o   (rows_occupied)
  );

  pru_fifo #(
      .Width($bits(row)), .Depth(pru_pkg::RowFifoDepth)
  ) u_row_fifo (
      .clk_i,
      .rst_ni,
      .flush_i,
      .in_valid_i (new_row_valid),
      .in_ready_o (new_row_ready),
      .in_data_i  (new_row),
      .out_valid_o(row_valid),
      .out_ready_i(row_ready),
      .out_data_o (row)
  );

  pru_cover u_cover (
      .clk_i,
      .rst_ni,
      .flush_i,
      .row_valid_i (row_valid),
      .row_ready_o (row_ready),
      .row_i       (row),
      .quad_valid_o(new_quad_valid),
      .quad_ready_i(new_quad_ready),
      .quad_o      (new_quad),
      .busy_o      (busy_o[1]),
      .blocked_o   (blocked_o[1]),
      .occupied_o  (cover_occupied)
  );

  pru_fifo #(
      .Width($bits(new_quad)), .Depth(pru_pkg::QuadFifoDepth)
  ) u_quad_fifo (
      .clk_i,
      .rst_ni,
      .flush_i    (1'b0),
      .in_valid_i (new_quad_valid),
      .in_ready_o (new_quad_ready),
      .in_data_i  (new_quad),
      .out_valid_o(quad_valid_o),
      .out_ready_i(quad_ready_i),
      .out_data_o (quad_o)
  );

  assign occupied_o = point_valid || rows_occupied || row_valid || cover_occupied || quad_valid_o;

endmodule
