// Restoring division of a smaller number by a larger, two result bits a stage.
//
// 2^Bits * dividend_i = quotient_o * divisor_i + rest_o, for dividend_i <= divisor_i; the quotient
// stops at 2^Bits - 1. If operands come only every Interval ticks, that many stages share their
// subtractors and registers. Twin of pru::fixed::divide.
module pru_divide #(
    parameter  int Width    = 8,
    parameter  int Bits     = 8,
    parameter  int Interval = 1,
    localparam int Stages   = (Bits + 1) / 2
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [ Width-1:0] dividend_i,
    input  logic [ Width-1:0] divisor_i,
    output logic [  Bits-1:0] quotient_o,
    output logic [ Width-1:0] rest_o
);

  localparam int Groups = (Stages + Interval - 1) / Interval;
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
    localparam int First = g * Interval;
    localparam int Passes = Stages - First < Interval ? Stages - First : Interval;
    localparam bit EndsOdd = g == Groups - 1 && Bits % 2 == 1;

    logic [StateWidth-1:0] incoming, state_q;
    if (g == 0) begin : g_first
      assign incoming = {{Bits{1'b0}}, dividend_i, divisor_i};
    end else begin : g_next
      assign incoming = g_group[g-1].state_q;
    end

    always_ff @(posedge clk_i) begin
      if (en_i[First+:Passes] != '0) begin
        state_q <= advance(Passes == 1 || en_i[First] ? incoming : state_q,
                           !(EndsOdd && (Passes == 1 || en_i[Stages-1])));
      end
    end
  end

  logic [Width-1:0] unused_divisor;
  assign {quotient_o, rest_o, unused_divisor} = g_group[Groups-1].state_q;

endmodule
