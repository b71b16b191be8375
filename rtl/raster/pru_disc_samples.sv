// Which of a quad's samples lie strictly inside a disc.
//
// A sample n sixteenths right of a pixel's centre (x, y) and m above it has the room of that centre
// less (n x + m y) / 8 + (n^2 + m^2) / 256. No pattern has two samples in one column, and the
// patterns of 2, 4 and 8 use different columns. So one lane for each n serves them all.
// At a quad every tick or two, the lanes work out the first pixel, and the other three differ from
// it by a sum each. At lower rates they take the four in turn. Twin of pru::fixed::PlainSampledRim.
module pru_disc_samples #(
    localparam int Samples   = pru_pkg::MaxSamples,
    localparam int DiscWidth = pru_pkg::DiscOffsetWidth,
    localparam int Width     = pru_pkg::RoomWidth,
    localparam bit InTurn    = pru_pkg::QuadInterval >= 4,
    localparam int Stages    = pru_pkg::DiscSamplesStages
) (
    input  logic                 clk_i,
    input  logic [   Stages-1:0] en_i,
    input  logic [DiscWidth-1:0] dx_i,
    input  logic [DiscWidth-1:0] dy_i,
    input  logic [    Width-1:0] room_i,
    input  logic [          2:0] samples_log2_i,  // At least 1.
    output logic [4*Samples-1:0] masks_o
);

  // With these fraction bits for x and y, n x is in the room's units.
  localparam int Bits = pru_pkg::RoomBits - 3;
  localparam int PlaceWidth = pru_pkg::DiscWholeBits + Bits;
  localparam int MultipleWidth = PlaceWidth + 3 < Width ? PlaceWidth + 3 : Width;
  localparam logic [PlaceWidth-1:0] Half = PlaceWidth'(1) << (Bits - 1);

  // The m of the pattern's sample in the lane's column, or 8 if it has none there.
  function automatic int row_in(input int samples, input int lane);
    row_in = 8;
    for (int k = 0; k < 16; k++) begin
      if (k < samples && samples <= Samples && pru_pkg::sample_x(samples, k) == lane) begin
        row_in = pru_pkg::sample_y(samples, k) - 8;
      end
    end
  endfunction

  // {7 v, 5 v, 3 v, v}; the other multiples are shifts of these.
  function automatic logic [4*MultipleWidth-1:0] multiples_of(input logic [PlaceWidth-1:0] place);
    logic [MultipleWidth-1:0] v;
    v = MultipleWidth'($signed(place));
    multiples_of = {(v << 3) - v, (v << 2) + v, (v << 1) + v, v};
  endfunction

  // -n v, less 1 if n > 0.
  function automatic logic [Width-1:0] against(input int n, input logic [4*MultipleWidth-1:0] all);
    int size, twos;
    size = n < 0 ? -n : n;
    twos = size % 8 == 0 ? 3 : size % 4 == 0 ? 2 : size % 2 == 0 ? 1 : 0;
    against = Width'($signed(MultipleWidth'(all >> (size >> twos) / 2 * MultipleWidth))) << twos;
    against = n == 0 ? '0 : n > 0 ? ~against : against;
  endfunction

  // The rest of a sample's room. The pixel's is half a unit short, so that this is never negative
  // and its upper bits need no adders.
  function automatic logic [Width-1:0] constant_of(input int n, input int m);
    constant_of = Width'((n > 0 ? 1 : 0) + (m > 0 ? 1 : 0) + ((128 - n * n - m * m) << (Bits - 5)));
  endfunction

  // One pixel's samples, from the lanes.
  function automatic logic [Samples-1:0] mask_of(input logic [15:0] hits, input logic [2:0] log2);
    mask_of = '0;
    for (int count = 1; 1 << count <= Samples; count++) begin
      for (int k = 0; k < Samples; k++) begin
        if (k < 1 << count && log2 == 3'(count)) mask_of[k] = hits[pru_pkg::sample_x(1 << count, k)];
      end
    end
  endfunction

  // The first step moves from the quad's centre to a pixel's.
  logic [DiscWidth-1:0] dx, dy;
  logic [PlaceWidth-1:0] x, y;
  logic [Width-1:0] room, room_q;
  logic [2:0] samples_log2, samples_log2_q;
  logic [4*MultipleWidth-1:0] x_multiples_q, y_multiples_q;
  logic moves, right, upper;

  assign x = PlaceWidth'(dx) << (Bits - pru_pkg::SubpixelBits);
  assign y = PlaceWidth'(dy) << (Bits - pru_pkg::SubpixelBits);

  always_ff @(posedge clk_i) begin
    if (moves) begin
      room_q <= room + ((Width'($signed(x)) << 3) ^ {Width{right}}) + Width'(right) +
          ((Width'($signed(y)) << 3) ^ {Width{upper}}) + Width'(upper) - (Width'(1) << (Bits + 3));
      x_multiples_q <= multiples_of(x + (right ? Half : -Half));
      y_multiples_q <= multiples_of(y + (upper ? Half : -Half));
      samples_log2_q <= samples_log2;
    end
  end

  logic [16*Width-1:0] rooms;  // Of each lane's sample.
  logic [16*4-1:0] rows;  // Its m + 8, for the pattern in the stage after.
  logic [2:0] late_log2;

  for (genvar lane = 0; lane < 16; lane++) begin : g_lane
    localparam int N = lane - 8;
    localparam int Fewer = row_in(lane % 2 == 1 ? 8 : lane % 4 == 2 ? 4 : 2, lane);
    localparam int Sixteen = row_in(16, lane);
    // A lane with a sample of only one pattern needs no choice.
    localparam int M16 = Sixteen == 8 ? Fewer : Sixteen;
    localparam int M = Fewer == 8 ? Sixteen : Fewer;

    assign rooms[lane*Width+:Width] = room_q + against(N, x_multiples_q) +
        (samples_log2_q[2] ? against(M16, y_multiples_q) : against(M, y_multiples_q)) +
        (samples_log2_q[2] ? constant_of(N, M16) : constant_of(N, M));
    assign rows[4*lane+:4] = late_log2[2] ? 4'(M16 + 8) : 4'(M + 8);
  end

  if (InTurn) begin : g_in_turn
    localparam int TakeAt = 0;
    localparam int MoveAt = TakeAt + 1;  // This and the next are the first of four stages each.
    localparam int TestAt = MoveAt + 1;

    logic [15:0] hits;
    logic unused_rooms;

    assign moves = en_i[MoveAt+:4] != '0;
    assign late_log2 = '0;
    assign unused_rooms = ^{rooms, rows, late_log2};
    for (genvar lane = 0; lane < 16; lane++) begin : g_hit
      assign hits[lane] = !rooms[lane*Width+Width-1];
    end

    always_ff @(posedge clk_i) begin
      if (en_i[TakeAt]) begin
        {dx, dy, room, samples_log2} <= {dx_i, dy_i, room_i, samples_log2_i};
        {upper, right} <= '0;
      end else if (moves) begin
        {upper, right} <= {upper, right} + 1'b1;
      end
      if (en_i[TestAt+:4] != '0) begin
        masks_o <= {mask_of(hits, samples_log2_q), masks_o[4*Samples-1:Samples]};
      end
    end
  end else begin : g_at_once
    localparam int MoveAt = 0;
    localparam int LanesAt = MoveAt + 1;
    localparam int TestAt = LanesAt + 1;
    // A step of one pixel changes a room by a multiple of 16, so the bits below that can go.
    localparam int Short = Width - 4;

    localparam logic [Short-1:0] Farthest = Short'(15) << (Bits - 4);

    logic [16*Short-1:0] rooms_q;
    // What the step adds for a sample in the last column or row. Each nearer one adds a little more.
    logic [Short-1:0] x_q, y_q, both_q;
    logic [Short-1:0] pixel_x, pixel_y;

    // The signs of the four pixels' rooms, lane by lane.
    function automatic logic [15:0] hits_of(
        input logic [16*Short-1:0] first, input logic [16*4-1:0] lane_rows,
        input logic [Short-1:0] step, input logic in_x, input logic in_y);
      logic [Short-1:0] remaining;
      logic [4:0] place;
      for (int lane = 0; lane < 16; lane++) begin
        place = (in_x ? 5'(15 - lane) : 5'd0) + {1'b0, in_y ? ~lane_rows[4*lane+:4] : 4'd0};
        remaining = first[lane*Short+:Short] + step + (Short'(place) << (Bits - 4));
        hits_of[lane] = !remaining[Short-1];
      end
    endfunction

    assign {dx, dy, room, samples_log2} = {dx_i, dy_i, room_i, samples_log2_i};
    assign {moves, upper, right} = {en_i[MoveAt], 2'b00};
    assign pixel_x = Short'($signed(x_multiples_q[MultipleWidth-1:0]));
    assign pixel_y = Short'($signed(y_multiples_q[MultipleWidth-1:0]));

    always_ff @(posedge clk_i) begin
      if (en_i[LanesAt]) begin
        for (int lane = 0; lane < 16; lane++) begin
          rooms_q[lane*Short+:Short] <= rooms[lane*Width+4+:Short];
        end
        {x_q, y_q} <= {-pixel_x - Farthest, -pixel_y - Farthest};
        both_q <= -(pixel_x + pixel_y + (Farthest << 1));
        late_log2 <= samples_log2_q;
      end
      if (en_i[TestAt]) begin
        masks_o <= {
          mask_of(hits_of(rooms_q, rows, both_q, 1'b1, 1'b1), late_log2),
          mask_of(hits_of(rooms_q, rows, y_q, 1'b0, 1'b1), late_log2),
          mask_of(hits_of(rooms_q, rows, x_q, 1'b1, 1'b0), late_log2),
          mask_of(hits_of(rooms_q, rows, '0, 1'b0, 1'b0), late_log2)
        };
      end
    end

    logic unused_fractions;
    assign unused_fractions = ^rooms;
  end

endmodule
