// Plays the vectors in this folder into a design with the ports of pru_top, and checks its output
// bit for bit. Verilog-2001, but for $fatal. It prints a line that starts PASS or FAIL.
//
//     iverilog -o bench pru_vectors_tb.v design.v && vvp bench +stall=50
//
// Defines:  PRU_DUT=name    The design's module (pru_top)
//           PRU_CHECK_ALL   Also check the setup port, and read the registers back
//           PRU_NO_FATAL    End a failure with $finish, for a simulator without $fatal
// Plusargs: +stall=N        The percentage of cycles in which the sink is not ready (30)
//           +idle=N         The percentage in which the source starts nothing (20)
//           +seed=N         Chooses those cycles (1)
//           +patience=N     The cycles without a transfer that count as a hang
//           +alone          No APB writes for another completer, with PSEL low
`ifndef PRU_DUT
`define PRU_DUT pru_top
`endif

module pru_vectors_tb;

  `include "pru_vectors.vh"

  localparam ResetCycles = 4;
  localparam QuietCycles = 200;  // For which the design must stay idle at the end.

  reg [323:0] commands[0:Commands];
  reg [447:0] quads[0:Quads];
  reg [191:0] setups[0:Setups];
  reg [43:0] reads[0:Reads];

  reg clk = 0, rst_n = 1;
  reg psel = 0, penable = 0, pwrite = 0, vertex_tvalid = 0, quad_tready = 0;
  reg [11:0] paddr = 0;
  reg [31:0] pwdata = 0;
  reg [319:0] vertex_tdata = 0;
  wire pready, pslverr, vertex_tready, quad_tvalid, setup_valid, idle;
  wire [31:0] prdata;
  wire [447:0] quad_tdata;
  wire [191:0] setup_data;

  `PRU_DUT dut (
      .clk_i(clk),
      .rst_ni(rst_n),
      .psel_i(psel),
      .penable_i(penable),
      .pwrite_i(pwrite),
      .paddr_i(paddr),
      .pwdata_i(pwdata),
      .prdata_o(prdata),
      .pready_o(pready),
      .pslverr_o(pslverr),
      .vertex_tvalid_i(vertex_tvalid),
      .vertex_tready_o(vertex_tready),
      .vertex_tdata_i(vertex_tdata),
      .quad_tvalid_o(quad_tvalid),
      .quad_tready_i(quad_tready),
      .quad_tdata_o(quad_tdata),
`ifdef PRU_CHECK_ALL
      .setup_valid_o(setup_valid),
      .setup_data_o(setup_data),
`endif
      .idle_o(idle)
  );

`ifdef PRU_CHECK_ALL
  localparam CheckAll = 1'b1;
`else
  localparam CheckAll = 1'b0;
  assign setup_valid = 0;
  assign setup_data = 0;
`endif

  integer stall_percent, idle_percent, patience;
  integer cycle = 0, silence = 0, quiet = 0;
  integer next_command = 0, next_quad = 0, next_setup = 0, next_read = 0;
  reg [31:0] noise;
  reg failed = 0, quad_waits = 0, vertex_taken = 0, access_ended = 0;
  reg alone, decoy_set_up = 0;
  reg awaits_valid = 1;  // The sink is not ready until it has seen a quad.
  reg gave_in = 0;  // It has waited for one in vain, and is ready all the same.
  reg [32:0] taken_tags = 0, finished_tags = 0;  // One more than the latest tag; 0 for none.

  task fail(input [8*64-1:0] what);
    if (!failed) begin
      failed = 1;
      $display("FAIL: cycle %0d, after %0d of %0d quads: %0s", cycle, next_quad, Quads, what);
`ifdef PRU_NO_FATAL
      $finish;
`else
      $fatal(1);
`endif
    end
  endtask

  // The same sequence in every simulator.
  task draw_chance(input integer percent, output hit);
    begin
      noise = noise * 1664525 + 1013904223;
      hit = (noise >> 8) % 100 < percent;
    end
  endtask

  task show_field(input [8*8-1:0] name, input [447:0] due, input [447:0] seen, input integer low,
                  input integer width);
    reg [63:0] mask, due_bits, seen_bits;
    begin
      mask = ~(~64'd0 << width);
      due_bits = due[low+:64] & mask;
      seen_bits = seen[low+:64] & mask;
      if (due_bits !== seen_bits) $display("  %0s: expected %0h, got %0h", name, due_bits, seen_bits);
    end
  endtask

  task show_quad(input [447:0] due);
    begin
      $display("point %0d, the quad at (%0d, %0d):", due[31:0], due[143:128], due[159:144]);
      show_field("tag", due, quad_tdata, 0, 32);
      show_field("z", due, quad_tdata, 32, 32);
      show_field("color", due, quad_tdata, 64, 32);
      show_field("fade", due, quad_tdata, 96, 32);
      show_field("x", due, quad_tdata, 128, 16);
      show_field("y", due, quad_tdata, 144, 16);
      show_field("alpha", due, quad_tdata, 160, 32);
      show_field("mask", due, quad_tdata, 192, 64);
      show_field("coverage", due, quad_tdata, 256, 64);
      show_field("s", due, quad_tdata, 320, 64);
      show_field("t", due, quad_tdata, 384, 64);
    end
  endtask

  // A quad is compared in each cycle in which it is offered, so it cannot change while it waits.
  task check_quad;
    begin
      if (quad_waits && !quad_tvalid) fail("a quad was withdrawn before the sink took it");
      else if (quad_tvalid && next_quad == Quads) fail("an extra quad");
      else if (quad_tvalid && quad_tdata !== quads[next_quad]) begin
        show_quad(quads[next_quad]);
        fail(^quad_tdata === 1'bx ? "X or Z in a quad" : "a wrong quad");
      end else if (quad_tvalid && gave_in) fail("quad_tvalid_o waits for quad_tready_i");
      else if (quad_tvalid && !quad_waits && quad_tdata[31:0] < finished_tags)
        fail("idle_o was high before this quad was offered");
      quad_waits = quad_tvalid && !quad_tready;
      if (quad_tvalid && quad_tready) begin
        next_quad = next_quad + 1;
        draw_chance(stall_percent / 4, awaits_valid);
      end
    end
  endtask

  task check_setup;
    if (setup_valid) begin
      if (next_setup == Setups) fail("an extra setup result");
      else if (setup_data !== setups[next_setup]) begin
        $display("expected %h\n     got %h", setups[next_setup], setup_data);
        fail("a wrong setup result");
      end
      next_setup = next_setup + 1;
    end
  endtask

  task check_access;
    if (access_ended) begin
      if (pslverr !== 1'b0) fail("PSLVERR");
      else if (!pwrite && prdata !== pwdata) begin
        $display("address %h: expected %h, got %h", paddr, pwdata, prdata);
        fail("a wrong register value");
      end
    end
  endtask

  // Just before the rising edge.
  task observe;
    begin
      vertex_taken = vertex_tvalid && vertex_tready;
      access_ended = psel && penable && pready;
      if (^{quad_tvalid, setup_valid, idle, vertex_taken, access_ended} === 1'bx)
        fail("X or Z on a valid, ready or idle output");
      check_quad;
      check_setup;
      check_access;
      if (vertex_taken || access_ended || (quad_tvalid && quad_tready)) silence = 0;
      else if (!quad_tvalid && (vertex_tvalid || psel || !idle)) silence = silence + 1;
      if (idle) finished_tags = taken_tags;
      if (vertex_taken) taken_tags = vertex_tdata[287:256] + 33'd1;
      if (silence > patience && awaits_valid) {awaits_valid, gave_in, silence} = {2'b01, 32'd0};
      else if (silence > patience) fail("a hang");
      else if (gave_in && silence == 0) fail("the design waits for quad_tready_i with no quad to send");
      if (next_command < Commands || vertex_tvalid || (psel && pwrite) || !idle || quad_tvalid)
        quiet = 0;
      else quiet = quiet + 1;
    end
  endtask

  // While the design is not selected, the bus carries writes to the same addresses in another.
  task drive_decoy;
    begin
      {penable, decoy_set_up} = {decoy_set_up, !decoy_set_up};
      if (!penable) {pwrite, paddr, pwdata} = {1'b1, reads[cycle/2%Reads][43:32], noise};
    end
  endtask

  // Just after the rising edge. A read keeps its expected value in pwdata.
  task drive;
    reg rests, stalls;
    begin
      draw_chance(idle_percent, rests);
      draw_chance(stall_percent, stalls);
      quad_tready = !stalls && (quad_waits || !awaits_valid);
      if (vertex_taken) vertex_tvalid = 0;
      if (access_ended) psel = 0;
      penable = psel;
      // AXI4-Stream allows no TVALID at the first edge after a reset.
      if (!vertex_tvalid && !psel && !rests && cycle > 0) begin
        if (next_command < Commands) begin
          if (commands[next_command][320])
            {psel, pwrite, paddr, pwdata} = {2'b11, commands[next_command][43:0]};
          else {vertex_tvalid, vertex_tdata} = {1'b1, commands[next_command][319:0]};
          next_command = next_command + 1;
        end else if (CheckAll && quiet > 0 && next_read < Reads) begin
          {psel, pwrite, paddr, pwdata} = {2'b10, reads[next_read]};
          next_read = next_read + 1;
        end
      end
      if (psel || alone) decoy_set_up = 0;
      else drive_decoy;
    end
  endtask

  task load;
    begin
      if (Format != 1) fail("pru_vectors.vh is of another format");
      $readmemh("stimulus.hex", commands);
      $readmemh("quads.hex", quads);
      $readmemh("setups.hex", setups);
      $readmemh("reads.hex", reads);
      if (&{commands[Commands], quads[Quads], setups[Setups], reads[Reads]} !== 1'b1)
        fail("a .hex file is absent, cut short or from another run");
      if (!$value$plusargs("stall=%d", stall_percent)) stall_percent = 30;
      if (!$value$plusargs("idle=%d", idle_percent)) idle_percent = 20;
      if (!$value$plusargs("seed=%d", noise)) noise = 1;
      if (!$value$plusargs("patience=%d", patience)) patience = Patience;
      alone = $test$plusargs("alone");
      if ((stall_percent >= 0 && stall_percent < 100 && idle_percent >= 0 && idle_percent < 100 &&
           patience > 0 && ^noise !== 1'bx) !== 1'b1)
        fail("+stall and +idle take 0 to 99, +seed and +patience a number");
    end
  endtask

  initial begin
    load;
    #1 rst_n = 0;
    repeat (2 * ResetCycles) #5 clk = !clk;
    rst_n = 1;
    while (!failed && (quiet < QuietCycles || psel || (CheckAll && next_read < Reads))) begin
      drive;
      #4 clk = 0;
      #4 observe;
      #1 clk = 1;
      #1 cycle = cycle + 1;
    end
    if (next_quad < Quads) begin
      $display("point %0d, the quad at (%0d, %0d)", quads[next_quad][31:0],
               quads[next_quad][143:128], quads[next_quad][159:144]);
      fail("a missing quad");
    end
    if (CheckAll && next_setup < Setups) fail("a missing setup result");
    if (!failed) $display("PASS: %0d commands, %0d quads, %0d cycles", Commands, Quads, cycle);
    $finish;
  end

endmodule
