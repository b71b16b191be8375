// Restoring division of a smaller number by a larger, two result bits a stage.
//
// 2^Bits * dividend_i = quotient_o * divisor_i + rest_o, for dividend_i <= divisor_i; the quotient
// stops at 2^Bits - 1. If operands come only every fourth tick or less often, each group of Interval
// stages takes its operands in the first, and uses one pair of subtractors in the rest.
// Twin of pru::fixed::divide.
module pru_divide #(
    parameter  int Width    = 8,
    parameter  int Bits     = 8,
    parameter  int Interval = 1,
    localparam int Stages   = pru_pkg::divide_stages(Bits, Interval)
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [ Width-1:0] dividend_i,
    input  logic [ Width-1:0] divisor_i,
    output logic [  Bits-1:0] quotient_o,
    output logic [ Width-1:0] rest_o
);

  localparam int GroupStages = Interval < 4 ? 1 : Interval;
  localparam int Groups = (Stages + GroupStages - 1) / GroupStages;
  localparam int StateWidth = Bits + 2 * Width;

  // The state is {quotient so far, rest, divisor}.
  function automatic logic [StateWidth-1:0] advance(input logic [StateWidth-1:0] state,
                                                    input logic both_bits);
    logic [Bits-1:0] quotient;
    logic [Width-1:0] rest, divisor;
    logic [Width+1:0] trial;
    {quotient, rest, divisor} = state;
    for (int i = 0; i < 2; i++) begin
      if (i == 0 || both_bits) begin
        trial = {1'b0, rest, 1'b0} - {2'b0, divisor};
        quotient = quotient << 1 | Bits'(!trial[Width+1]);
        rest = trial[Width+1] ? rest << 1 : trial[Width-1:0];
      end
    end
    advance = {quotient, rest, divisor};
  endfunction

  for (genvar g = 0; g < Groups; g++) begin : g_group
    localparam int First = g * GroupStages;
    localparam int Length = Stages - First < GroupStages ? Stages - First : GroupStages;
    localparam bit EndsOdd = g == Groups - 1 && Bits % 2 == 1;

    logic [StateWidth-1:0] incoming, state_q;
    if (g == 0) begin : g_first
      assign incoming = {{Bits{1'b0}}, dividend_i, divisor_i};
    end else begin : g_next
      assign incoming = g_group[g-1].state_q;
    end

    if (GroupStages == 1) begin : g_stage
      always_ff @(posedge clk_i) if (en_i[First]) state_q <= advance(incoming, !EndsOdd);
    end else begin : g_loop
      always_ff @(posedge clk_i) begin
        if (en_i[First]) state_q <= incoming;
        else if (en_i[First+:Length] != '0) state_q <= advance(state_q, !(EndsOdd && en_i[Stages-1]));
      end
    end
  end

  logic [Width-1:0] unused_divisor;
  assign {quotient_o, rest_o, unused_divisor} = g_group[Groups-1].state_q;

endmodule
