// Makes the APB transfers that the file `script` lists, and prints how each has ended.
module apb_script;
  logic clk_i = 0, rst_ni = 1, psel_i = 0, penable_i = 0, pwrite_i, pready_o, pslverr_o;
  logic [11:0] paddr_i;
  logic [31:0] pwdata_i, prdata_o;

  pru_top dut (
      .vertex_tvalid_i(1'b0),
      .vertex_tready_o(),
      .vertex_tdata_i ('0),
      .quad_tvalid_o  (),
      .quad_tready_i  (1'b1),
      .quad_tdata_o   (),
      .setup_valid_o  (),
      .setup_data_o   (),
      .idle_o         (),
      .*
  );

  task automatic tick();
    #1 clk_i = 1;
    #1 clk_i = 0;
  endtask

  initial begin
    int file;
    logic [31:0] write, address, data;
    file = $fopen("script", "r");
    #1 rst_ni = 0;
    #1 rst_ni = 1;
    while ($fscanf(file, "%h %h %h", write, address, data) == 3) begin
      {psel_i, pwrite_i, paddr_i, pwdata_i} = {1'b1, write[0], address[11:0], data};
      tick();
      penable_i = 1;
      #1;
      while (!pready_o) tick();
      $display("ended %h %b", prdata_o, pslverr_o);
      tick();
      {psel_i, penable_i} = '0;
    end
    $finish;
  end
endmodule
