// A SystemVerilog bench around pru_top, with both verdicts. `compile` builds it.
//
// +input=FILE      A scene or a point cloud
// +pictures=START  Failure N of the conformant verdict gets the picture <START>N.png
// +fault=KIND      Spoils what the scoreboards see: `drop` loses a quad, and `lsb` flips the lowest
//                  bit of s in every square, which is conformant but not bit-exact
module bench;
  import pru_dpi_pkg::*;

  localparam int Patience = 100_000;

  logic clk = 0, rst_n = 1;
  logic psel = 0, penable = 0, pready, pslverr;
  logic [11:0] paddr = '0;
  logic [31:0] pwdata = '0, unused_prdata;
  logic vertex_valid = 0, vertex_ready, quad_valid, quad_ready = 0, idle, unused_setup_valid;
  vertex_t vertex = '0;
  logic [447:0] quad;
  logic [191:0] unused_setup;

  pru_top dut (
      .clk_i          (clk),
      .rst_ni         (rst_n),
      .psel_i         (psel),
      .penable_i      (penable),
      .pwrite_i       (1'b1),
      .paddr_i        (paddr),
      .pwdata_i       (pwdata),
      .prdata_o       (unused_prdata),
      .pready_o       (pready),
      .pslverr_o      (pslverr),
      .vertex_tvalid_i(vertex_valid),
      .vertex_tready_o(vertex_ready),
      .vertex_tdata_i (vertex),
      .quad_tvalid_o  (quad_valid),
      .quad_tready_i  (quad_ready),
      .quad_tdata_o   (quad),
      .setup_valid_o  (unused_setup_valid),
      .setup_data_o   (unused_setup),
      .idle_o         (idle)
  );

  pru_scoreboard exact, conformant;
  string fault = "";
  int quads = 0, silence = 0;
  bit took = 0;  // A command, at the latest edge.

  // The monitor: this is all that a bench of your own needs.
  task automatic monitor();
    took = (psel && penable && pready) || (vertex_valid && vertex_ready);
    if (took && psel) begin
      if (pslverr) $fatal(1, "PSLVERR");
      exact.write(paddr, pwdata);
      conformant.write(paddr, pwdata);
    end else if (took) begin
      exact.vertex(vertex);
      conformant.vertex(vertex);
    end
    if (quad_valid && quad_ready) begin
      quad_t seen = quad;
      quads++;
      if (fault == "lsb" && seen.s != 0) seen.s[0] ^= 1;
      if (fault != "drop" || quads != 20) begin
        exact.quad(seen);
        conformant.quad(seen);
      end
    end
  endtask

  // One cycle, with a sink that is ready in three of four.
  task automatic tick();
    quad_ready = $urandom_range(3) != 0;
    #4 monitor();
    silence = took || quad_valid ? 0 : silence + 1;
    if (silence > Patience) $fatal(1, "hang");
    #1 clk = 1;
    #5 clk = 0;
  endtask

  // verilator lint_off UNUSEDSIGNAL
  task automatic drive(command_t command);
    // verilator lint_on UNUSEDSIGNAL
    if (command.is_write != 0) begin
      {psel, paddr, pwdata} = {1'b1, command.address[11:0], command.value};
      tick();
      penable = 1;
    end else {vertex_valid, vertex} = {1'b1, command.vertex};
    do tick(); while (!took);
    {psel, penable, vertex_valid} = '0;
  endtask

  initial begin
    string path, pictures;
    chandle source, profile;
    command_t command;
    int status;
    bit passed;

    exact = new();
    exact.name = "bit-exact";
    exact.use_bit_exact(null);

    conformant = new();
    conformant.name = "conformant";
    pru_require(pru_profile_create(null, profile));
    pru_require(pru_profile_set_text(profile, "coord_tolerance", "1/1024"));
    conformant.use_conformant(profile);
    pru_profile_destroy(profile);

    if ($value$plusargs("pictures=%s", pictures)) conformant.pictures = pictures;
    if ($value$plusargs("fault=%s", fault)) $display("planted fault: %s", fault);
    if (!$value$plusargs("input=%s", path)) $fatal(1, "+input=FILE is missing");
    pru_require(pru_input_open(path, null, source));

    #1 rst_n = 0;
    repeat (2) tick();
    rst_n = 1;
    tick();  // AXI4-Stream allows no TVALID at the first edge after a reset.
    do begin
      status = pru_input_next(source, command);
      pru_require(status);
      if (status == Ok) drive(command);
    end while (status == Ok);
    pru_input_destroy(source);
    do tick(); while (!idle);

    passed = exact.finish();
    passed &= conformant.finish();
    if (!passed) $fatal(1, "the design is wrong");
    $finish;
  end

endmodule
