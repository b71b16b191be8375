// A multiplier: product_o = a_i * b_i modulo 2^Width, where b_i is unsigned.
//
// It takes one stage at the full rate. If operands come only every Interval ticks, it works through
// b_i in up to four pieces, from the top, with that much less hardware.
module pru_mul #(
    parameter  int WidthA   = 8,
    parameter  int WidthB   = 8,
    parameter  bit Signed   = 1'b0,  // a_i is two's complement.
    parameter  int Width    = WidthA + WidthB,
    parameter  int Interval = 1,
    localparam int Stages   = Interval < 4 ? Interval : 4
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [WidthA-1:0] a_i,
    input  logic [WidthB-1:0] b_i,
    output logic [ Width-1:0] product_o
);

  localparam int Piece = (WidthB + Stages - 1) / Stages;
  localparam int Padded = Piece * Stages;

  // A signed a is biased, and the bias taken off again: extending its sign would cost far more.
  function automatic logic [Width-1:0] times(input logic [WidthA-1:0] a, input logic [Piece-1:0] b);
    logic [WidthA-1:0] biased;
    biased = a ^ (WidthA'(Signed) << (WidthA - 1));
    times  = Width'(biased) * Width'(b);
    if (Signed) times = times - (Width'(b) << (WidthA - 1));
  endfunction

  if (Stages == 1) begin : g_at_once
    always_ff @(posedge clk_i) if (en_i[0]) product_o <= times(a_i, b_i);
  end else begin : g_in_pieces
    logic [WidthA-1:0] a, a_q;
    logic [Padded-1:0] b, b_q;
    logic [ Width-1:0] so_far;

    assign a = en_i[0] ? a_i : a_q;
    assign b = en_i[0] ? Padded'(b_i) : b_q;
    assign so_far = en_i[0] ? '0 : product_o << Piece;

    always_ff @(posedge clk_i) begin
      if (en_i != '0) begin
        a_q <= a;
        b_q <= b << Piece;
        product_o <= so_far + times(a, b[Padded-1-:Piece]);
      end
    end
  end

endmodule
