// Stands in for a design, to test the bench: it plays the expected results back, with the fault
// that +fault names.
module replay (
    input clk_i, rst_ni, psel_i, penable_i, pwrite_i, vertex_tvalid_i, quad_tready_i,
    input [11:0] paddr_i,
    input [31:0] pwdata_i,
    input [319:0] vertex_tdata_i,
    output [31:0] prdata_o,
    output pready_o, pslverr_o, vertex_tready_o, quad_tvalid_o, setup_valid_o, idle_o,
    output [447:0] quad_tdata_o,
    output [191:0] setup_data_o
);

  `include "pru_vectors.vh"

  reg [8*16-1:0] fault;
  integer quad = 0, setup = 0, cycle = 0, vertices = 0;
  reg waited = 0, disturbed = 0;
  initial if (!$value$plusargs("fault=%s", fault)) fault = "none";

  wire [31:0] last = Quads + (fault == "extra") - (fault == "missing");
  wire [447:0] flipped = disturbed ? 1 << 64 : quad != 3 ? 0 : fault == "wrong" ? 448'b1 << 256 :
      fault == "x" ? {1'bx, 447'b0} : 0;

  assign quad_tvalid_o = fault == "x_valid" ? 1'bx :
      (quad < last || (fault == "late" && cycle == 2 * Quads + 100)) &&
      !(fault == "withdrawn" && waited) && !(fault == "shy" && !quad_tready_i) &&
      !(fault == "early_idle" && vertices == 0);
  assign quad_tdata_o = pru_vectors_tb.quads[quad] ^ flipped;
  assign setup_valid_o = setup < Setups - (fault == "missing_setup");
  assign setup_data_o = pru_vectors_tb.setups[setup] ^ (fault == "wrong_setup");
  assign vertex_tready_o = fault != "never_ready";
  assign idle_o = fault == "early_idle" ? quad == 2 || quad >= last :
      quad >= last && fault != "never_idle";
  assign pready_o = 1;
  assign pslverr_o = fault == "pslverr";
  assign prdata_o = pru_vectors_tb.reads[pru_vectors_tb.next_read-1][31:0] ^ (fault == "read");

  always @(posedge clk_i) begin
    if (rst_ni) begin
      if (quad_tvalid_o && (quad_tready_i || fault == "deaf")) quad <= quad + 1;
      if (setup_valid_o) setup <= setup + 1;
      waited <= quad_tvalid_o && !quad_tready_i;
      cycle <= cycle + 1;
      vertices <= vertices + (vertex_tvalid_i && vertex_tready_o);
      if (fault == "no_psel" && !psel_i && penable_i && pwrite_i) disturbed <= 1;
    end
  end

  // The bench must keep the rules too.
  reg was_reset = 0, vertex_waited = 0, was_set_up = 0;
  reg [319:0] vertex;
  reg [44:0] request;
  always @(posedge clk_i) begin
    if (vertex_tvalid_i && (was_reset || !rst_ni)) $display("FAIL: TVALID at a reset");
    if (vertex_waited && {vertex_tvalid_i, vertex_tdata_i} !== {1'b1, vertex})
      $display("FAIL: the vertex changed while it waited");
    if ((psel_i && penable_i) !== was_set_up) $display("FAIL: APB's phases are out of order");
    if (was_set_up && {pwrite_i, paddr_i, pwdata_i} !== request) $display("FAIL: APB changed");
    {was_reset, vertex_waited, was_set_up} <= {
      !rst_ni, vertex_tvalid_i && !vertex_tready_o, psel_i && !penable_i
    };
    {vertex, request} <= {vertex_tdata_i, pwrite_i, paddr_i, pwdata_i};
  end

endmodule
