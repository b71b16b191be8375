// The sum of the squares of Count unsigned numbers, modulo 2^SumWidth.
//
// A square has each product of two bits twice, so it needs half the adders of a multiplier. This
// takes one stage, unless operands come seldom enough for one squarer to take them in turn.
module pru_mul_self #(
    parameter  int Width    = 8,
    parameter  int Count    = 1,  // At most 3.
    parameter  int SumWidth = 2 * Width + $clog2(Count),
    parameter  int Interval = 1,
    localparam int Stages   = pru_pkg::squares_stages(Count, Interval)
) (
    input  logic                   clk_i,
    input  logic [     Stages-1:0] en_i,
    input  logic [Count*Width-1:0] values_i,
    output logic [   SumWidth-1:0] sum_o
);

  // Bit i adds its own square, and twice its product with the bits above it.
  function automatic logic [SumWidth-1:0] plus_square(input logic [SumWidth-1:0] sum,
                                                      input logic [Width-1:0] value);
    logic [Width+1:0] row;
    plus_square = sum;
    for (int i = 0; i < Width; i++) begin
      row = {value >> (i + 1), 2'b01} & {(Width + 2) {value[i]}};
      plus_square = plus_square + (SumWidth'(row) << 2 * i);
    end
  endfunction

  function automatic logic [SumWidth-1:0] all_squares(input logic [Count*Width-1:0] values);
    all_squares = {SumWidth{1'b1}};  // As pru_pkg::MinusOne.
    for (int k = 0; k < Count; k++) all_squares = plus_square(all_squares, values[k*Width+:Width]);
    all_squares = all_squares + 1'b1;
  endfunction

  if (Stages == 1) begin : g_at_once
    always_ff @(posedge clk_i) if (en_i[0]) sum_o <= all_squares(values_i);
  end else begin : g_in_turn
    logic [Count*Width-1:0] waiting_q;

    always_ff @(posedge clk_i) begin
      if (en_i[0]) {waiting_q, sum_o} <= {values_i, {SumWidth{1'b0}}};
      else if (en_i != '0) begin
        waiting_q[(Count-1)*Width-1:0] <= waiting_q[Count*Width-1:Width];
        sum_o <= plus_square(sum_o, waiting_q[Width-1:0]);
      end
    end
  end

endmodule
