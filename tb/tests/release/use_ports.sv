// Written against the release: connects pru_top with `.*`, so a new or changed port is an error.
module use_ports (
    input  logic         clk_i, rst_ni, psel_i, penable_i, pwrite_i, vertex_tvalid_i, quad_tready_i,
    input  logic [ 11:0] paddr_i,
    input  logic [ 31:0] pwdata_i,
    input  logic [319:0] vertex_tdata_i,
    output logic         pready_o, pslverr_o, vertex_tready_o, quad_tvalid_o, setup_valid_o, idle_o,
    output logic [ 31:0] prdata_o,
    output logic [447:0] quad_tdata_o,
    output logic [191:0] setup_data_o
);
  pru_top unit (.*);
endmodule
