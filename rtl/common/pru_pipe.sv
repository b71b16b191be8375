// Carries a value beside the operators, from the input of stage From to the input of stage To.
//
// en_i has the enables of the whole pipeline. Its items are at least Interval ticks apart, so a
// register at every Interval-th stage is enough. data_o is valid only when the item enters stage To.
module pru_pipe #(
    parameter int Width    = 8,
    parameter int Stages   = 2,
    parameter int Interval = 1,
    parameter int From     = 0,
    parameter int To       = Stages
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [ Width-1:0] data_i,
    output logic [ Width-1:0] data_o
);

  localparam int Registers = (To - From + Interval - 1) / Interval;

  if (From < 0 || To < From || To > Stages) begin : g_bad_stages
    $error("pru_pipe: From and To must be in order, and within the pipeline");
  end

  logic [Stages:0] unused_inputs;
  assign unused_inputs = {clk_i, en_i};

  for (genvar k = 0; k <= Registers; k++) begin : g_tap
    logic [Width-1:0] data;
    if (k == 0) begin : g_input
      assign data = data_i;
    end else begin : g_register
      always_ff @(posedge clk_i) if (en_i[From+(k-1)*Interval]) data <= g_tap[k-1].data;
    end
  end

  assign data_o = g_tap[Registers].data;

endmodule
