// Integer square root: root_o = floor(sqrt(radicand_i)).
//
// The first stage finds up to seven bits, whose subtractions are short, and each later one two. If
// operands come only every Interval ticks, that many of the later stages share their hardware.
// Twin of pru::fixed::isqrt and, with inexact_o, of isqrt_up.
module pru_isqrt #(
    parameter  int Width    = 8,  // Of the root.
    parameter  int Interval = 1,
    localparam int Stages   = Width > 7 ? (Width - 4) / 2 : 1
) (
    input  logic               clk_i,
    input  logic [ Stages-1:0] en_i,
    input  logic [2*Width-1:0] radicand_i,
    output logic [  Width-1:0] root_o,
    output logic               inexact_o
);

  localparam int HeadBits = Width - 2 * (Stages - 1);
  localparam int Groups = (Stages - 1 + Interval - 1) / Interval;
  localparam int StateWidth = 4 * Width + 1;

  // The state is {root so far, the used part of the radicand less its square, the unused part}.
  // After this step the root has at most `known` bits; saying so saves the upper adders.
  function automatic logic [StateWidth-1:0] step(input logic [StateWidth-1:0] state,
                                                 input int known);
    logic [Width-1:0] partial;
    logic [Width:0] excess;
    logic [2*Width-1:0] digits;
    logic [Width+3:0] longer, trial;
    {partial, excess, digits} = state;
    longer = {1'b0, excess, digits[2*Width-1-:2]};
    trial = longer - {2'b0, partial, 2'b01};
    partial = (partial << 1 | Width'(!trial[Width+3])) & ~({Width{1'b1}} << known);
    excess = (trial[Width+3] ? longer[Width:0] : trial[Width:0]) &
        ~({(Width + 1) {1'b1}} << (known + 1));
    step = {partial, excess, digits << 2};
  endfunction

  function automatic logic [StateWidth-1:0] head(input logic [2*Width-1:0] given);
    head = StateWidth'(given);
    for (int known = 1; known <= HeadBits; known++) head = step(head, known);
  endfunction

  for (genvar g = 0; g <= Groups; g++) begin : g_group
    logic [StateWidth-1:0] state_q;

    if (g == 0) begin : g_head
      always_ff @(posedge clk_i) if (en_i[0]) state_q <= head(radicand_i);
    end else begin : g_tail
      localparam int First = 1 + (g - 1) * Interval;
      localparam int Passes = Stages - First < Interval ? Stages - First : Interval;
      localparam int Known = HeadBits + 2 * (First - 1 + Passes);
      // The digits that earlier stages have used up need no register.
      localparam logic [StateWidth-1:0] Kept =
          {StateWidth{1'b1}} << 2 * (HeadBits + 2 * First);

      always_ff @(posedge clk_i) begin
        if (en_i[First+:Passes] != '0) begin
          state_q <= Kept & step(
              step(Passes == 1 || en_i[First] ? g_group[g-1].state_q : state_q, Known - 1), Known);
        end
      end
    end
  end

  logic [Width:0] last_rest;
  logic [2*Width-1:0] unused_digits;
  assign {root_o, last_rest, unused_digits} = g_group[Groups].state_q;
  assign inexact_o = last_rest != '0;

endmodule
