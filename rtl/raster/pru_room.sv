// How far a quad's centre is inside a disc: the room r^2 - dx^2 - dy^2.
//
// room_o has RoomBits fraction bits, and is the largest such number below the true room. Moving to a
// corner or a sample changes the room by a multiple of its last bit, so one of those lies strictly
// inside the disc exactly if its room is at least 0. A room too large to change sign is clamped.
// square_i, which is r^2, comes with the last stage.
module pru_room #(
    localparam int DiscWidth = pru_pkg::DiscOffsetWidth,
    localparam int Interval  = pru_pkg::QuadInterval,
    localparam int Stages    = pru_pkg::RoomStages
) (
    input  logic                              clk_i,
    input  logic [                Stages-1:0] en_i,
    input  logic [             DiscWidth-1:0] dx_i,
    input  logic [             DiscWidth-1:0] dy_i,
    input  logic [2*pru_pkg::RadiusWidth-2:0] square_i,
    output logic [    pru_pkg::RoomWidth-1:0] room_o
);

  localparam int MagnitudesAt = 0;
  localparam int SquaresAt = MagnitudesAt + 1;
  localparam int SubtractAt = Stages - 1;

  localparam int RoomWidth = pru_pkg::RoomWidth;
  // The exact room has ExactBits fraction bits, and room for a sign above the clamp's bits.
  localparam int ExactBits = pru_pkg::larger(2 * pru_pkg::GridBits, pru_pkg::RoomBits);
  localparam int ExactWidth =
      ExactBits + pru_pkg::larger(2 * pru_pkg::DiscWholeBits, pru_pkg::RoomLog2 + 2);
  localparam int WideWidth = ExactWidth - ExactBits + pru_pkg::RoomBits;

  function automatic logic [DiscWidth-2:0] magnitude(input logic [DiscWidth-1:0] offset);
    magnitude = (DiscWidth - 1)'(offset[DiscWidth-1] ? -offset : offset);
  endfunction

  function automatic logic [RoomWidth-1:0] clamped(input logic [WideWidth-1:0] room);
    logic negative;
    negative = room[WideWidth-1];
    clamped = room[WideWidth-1:RoomWidth-2] == {(WideWidth - RoomWidth + 2) {negative}} ?
        room[RoomWidth-1:0] : {negative, negative, {(RoomWidth - 2) {!negative}}};
  endfunction

  logic [2*DiscWidth-3:0] magnitudes_q;
  logic [2*DiscWidth-2:0] used;

  pru_mul_self #(
      .Width(DiscWidth - 1), .Count(2), .Interval(Interval)
  ) u_squares (
      .clk_i,
      .en_i    (en_i[SubtractAt-1:SquaresAt]),
      .values_i(magnitudes_q),
      .sum_o   (used)
  );

  always_ff @(posedge clk_i) begin
    if (en_i[MagnitudesAt]) magnitudes_q <= {magnitude(dy_i), magnitude(dx_i)};
    if (en_i[SubtractAt]) begin
      room_o <= clamped(WideWidth'(
          ((ExactWidth'(square_i) << (ExactBits - 2 * pru_pkg::GridBits)) +
           ~(ExactWidth'(used) << (ExactBits - 2 * pru_pkg::SubpixelBits))) >>
          (ExactBits - pru_pkg::RoomBits)));
    end
  end

endmodule
