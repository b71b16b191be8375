// The unit as a chip would have it: without the setup port, which is only for test benches.
module chip (
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic         psel_i,
    input  logic         penable_i,
    input  logic         pwrite_i,
    input  logic [ 11:0] paddr_i,
    input  logic [ 31:0] pwdata_i,
    output logic [ 31:0] prdata_o,
    output logic         pready_o,
    output logic         pslverr_o,
    input  logic         vertex_tvalid_i,
    output logic         vertex_tready_o,
    input  logic [319:0] vertex_tdata_i,
    output logic         quad_tvalid_o,
    input  logic         quad_tready_i,
    output logic [447:0] quad_tdata_o,
    output logic         idle_o
);

  if (pru_pkg::CoverageBits != 5) begin : g_wrong_configuration
    $error("the unit is not in this chip's configuration");
  end

  logic unused_setup_valid;
  logic [191:0] unused_setup;

  pru_top u_pru (
      .setup_valid_o(unused_setup_valid),
      .setup_data_o (unused_setup),
      .*
  );

endmodule
