// pru_top behind three pins, for scripts/route. A shift register feeds its inputs, and its outputs
// are folded into a signature, so that a small FPGA has pins enough and no logic can be left out.
module pru_pins (
    input  logic clk_i,
    input  logic data_i,
    output logic data_o
);

  localparam int Inputs = 370;
  localparam int Folded = 226;  // A third of the outputs: one LUT takes three and its neighbour.

  logic [  Inputs-1:0] in_q;
  logic [3*Folded-1:0] out;
  logic [  Folded-1:0] signature_q;

  assign data_o = signature_q[Folded-1];

  always_ff @(posedge clk_i) begin
    in_q <= {in_q[Inputs-2:0], data_i};
    signature_q <= signature_q << 1 ^ out[0+:Folded] ^ out[Folded+:Folded] ^ out[2*Folded+:Folded];
  end

  pru_top u_pru (
      .clk_i,
      .rst_ni         (in_q[0]),
      .psel_i         (in_q[1]),
      .penable_i      (in_q[2]),
      .pwrite_i       (in_q[3]),
      .vertex_tvalid_i(in_q[4]),
      .quad_tready_i  (in_q[5]),
      .paddr_i        (in_q[17:6]),
      .pwdata_i       (in_q[49:18]),
      .vertex_tdata_i (in_q[369:50]),
      .pready_o       (out[0]),
      .pslverr_o      (out[1]),
      .vertex_tready_o(out[2]),
      .quad_tvalid_o  (out[3]),
      .setup_valid_o  (out[4]),
      .idle_o         (out[5]),
      .prdata_o       (out[37:6]),
      .quad_tdata_o   (out[485:38]),
      .setup_data_o   (out[677:486])
  );

endmodule
