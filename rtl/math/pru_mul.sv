// A multiplier: product_o = a_i * b_i modulo 2^Width, where b_i is unsigned.
//
// It takes one stage. If operands come only every fourth tick or less often, it takes them in one
// stage and then works through b_i in three or four pieces, with that much less hardware.
module pru_mul #(
    parameter  int WidthA   = 8,
    parameter  int WidthB   = 8,
    parameter  bit Signed   = 1'b0,  // a_i is two's complement.
    parameter  int Width    = WidthA + WidthB,
    parameter  int Interval = 1,
    localparam int Stages   = pru_pkg::mul_stages(Interval)
) (
    input  logic              clk_i,
    input  logic [Stages-1:0] en_i,
    input  logic [WidthA-1:0] a_i,
    input  logic [WidthB-1:0] b_i,
    output logic [ Width-1:0] product_o
);

  localparam int Pieces = Stages == 1 ? 1 : Stages - 1;
  localparam int Piece = (WidthB + Pieces - 1) / Pieces;
  localparam int Padded = Piece * Pieces;

  // A signed a is biased, and the bias taken off again: extending its sign would cost far more.
  function automatic logic [Width-1:0] times(input logic [WidthA-1:0] a, input logic [Piece-1:0] b);
    times = Width'({a[WidthA-1] ^ Signed, a[WidthA-2:0]}) * Width'(b) -
        ((Signed ? Width'(b) : '0) << (WidthA - 1));
  endfunction

  if (Stages == 1) begin : g_at_once
    always_ff @(posedge clk_i) if (en_i[0]) product_o <= times(a_i, b_i);
  end else begin : g_in_pieces
    logic [WidthA-1:0] a_q;
    logic [Padded-1:0] b_q;  // The pieces still to come, at the top.

    always_ff @(posedge clk_i) begin
      if (en_i[0]) begin
        {a_q, b_q, product_o} <= {a_i, Padded'(b_i), {Width{1'b0}}};
      end else if (en_i != '0) begin
        b_q <= b_q << Piece;
        product_o <= (product_o << Piece) + times(a_q, b_q[Padded-1-:Piece]);
      end
    end
  end

endmodule
