// Integer square root: root_o = floor(sqrt(radicand_i)).
//
// The first stage finds up to seven bits, whose subtractions are short, and each later one two. If
// operands come only every fourth tick or less often, each group of Interval stages takes its
// operands in the first, and uses one pair of subtractors in the rest.
// Twin of pru::fixed::isqrt and, with inexact_o, of isqrt_up.
module pru_isqrt #(
    parameter  int Width    = 8,  // Of the root.
    parameter  int Interval = 1,
    localparam int Stages   = pru_pkg::root_stages(Width, Interval)
) (
    input  logic               clk_i,
    input  logic [ Stages-1:0] en_i,
    input  logic [2*Width-1:0] radicand_i,
    output logic [  Width-1:0] root_o,
    output logic               inexact_o
);

  localparam int HeadBits = Width <= 7 ? Width : 6 + Width % 2;
  localparam int TableBits = HeadBits == 7 ? 4 : HeadBits < 3 ? HeadBits : 3;
  localparam int GroupStages = Interval < 4 ? 1 : Interval;
  localparam int Groups = (Stages + GroupStages - 1) / GroupStages;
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

  // The first bits come from a table of {root, rest}, which is faster than subtracting for each.
  function automatic int small_root(input int square);
    small_root = 0;
    for (int n = 1; n < 16; n++) if (n * n <= square) small_root = n;
  endfunction

  (* mem2reg *) logic [2*TableBits:0] entries[1 << 2 * TableBits];
  for (genvar i = 0; i < 1 << 2 * TableBits; i++) begin : g_entry
    localparam int Root = small_root(i);
    assign entries[i] = {TableBits'(Root), (TableBits + 1)'(i - Root * Root)};
  end

  function automatic logic [StateWidth-1:0] head(input logic [2*Width-1:0] given,
                                                 input logic [2*TableBits:0] entry);
    head = {
      Width'(entry[2*TableBits:TableBits+1]), (Width + 1)'(entry[TableBits:0]), given << 2 * TableBits
    };
    for (int known = TableBits + 1; known <= HeadBits; known++) head = step(head, known);
  endfunction

  // Two more bits, of which the second is bit `known`. Digits that are used up need no register.
  function automatic logic [StateWidth-1:0] pair(input logic [StateWidth-1:0] state, input int known,
                                                 input int used);
    pair = step(step(state, known - 1), known) & ({StateWidth{1'b1}} << 2 * used);
  endfunction

  for (genvar g = 0; g < Groups; g++) begin : g_group
    localparam int First = g * GroupStages;
    localparam int Length = Stages - First < GroupStages ? Stages - First : GroupStages;
    // The root's bits after the group's first stage, and after its last.
    localparam int KnownFirst = HeadBits + 2 * (GroupStages == 1 ? g : First - g);
    localparam int Known = KnownFirst + 2 * (Length - 1);

    logic [StateWidth-1:0] state_q;

    if (g == 0) begin : g_head
      always_ff @(posedge clk_i) begin
        if (en_i[0]) state_q <= head(radicand_i, entries[radicand_i[2*Width-1-:2*TableBits]]);
        else if (Length > 1 && en_i[0+:Length] != '0) state_q <= pair(state_q, Known, KnownFirst);
      end
    end else if (GroupStages == 1) begin : g_stage
      always_ff @(posedge clk_i) if (en_i[First]) state_q <= pair(g_group[g-1].state_q, Known, Known);
    end else begin : g_loop
      always_ff @(posedge clk_i) begin
        if (en_i[First]) state_q <= g_group[g-1].state_q;
        else if (en_i[First+:Length] != '0) state_q <= pair(state_q, Known, KnownFirst);
      end
    end
  end

  logic [Width:0] last_rest;
  logic [2*Width-1:0] unused_digits;
  assign {root_o, last_rest, unused_digits} = g_group[Groups-1].state_q;
  assign inexact_o = last_rest != '0;

endmodule
