// Vulkan's points, as a GPU with no point hardware draws them: each becomes two triangles, whose
// corners are snapped to 1/32 pixel one by one. Floats come in and fragments go out on AXI4-Stream.
module triangles #(
    parameter int LARGEST = 16
) (
    input logic        aclk,
    input logic        aresetn,  // Synchronous.
    input logic [10:0] width,
    input logic [10:0] height,

    input  logic         s_tvalid,
    output logic         s_tready,
    input  logic [127:0] s_tdata,   // From the top: z, size, y, x; each is a float32.
    input  logic [  7:0] s_tid,

    output logic        m_tvalid,
    input  logic        m_tready,
    output logic [95:0] m_tdata,   // From the top: z (float32), t, s (u4.12), y, x (16 bits).
    output logic [ 7:0] m_tid
);
  typedef enum logic [1:0] {
    WAITING,
    UPPER,
    LOWER
  } phase_e;

  // To s13.10, toward zero. From 2048 on, a point is off the screen or too large anyway.
  function automatic int to_fixed(logic [31:0] number);
    int magnitude = int'({1'b1, number[22:0]}) >> (8'd140 - number[30:23]);
    if (number[30:23] >= 8'd138) magnitude = 2048 << 10;
    return number[31] ? -magnitude : magnitude;
  endfunction

  function automatic logic signed [17:0] snap(int position);
    return 18'((position + 16) >>> 5);
  endfunction

  int centre_x, centre_y, reach;
  always_comb begin
    centre_x = to_fixed(s_tdata[31:0]);
    centre_y = to_fixed(s_tdata[63:32]);
    reach = to_fixed(s_tdata[95:64]) >>> 1;
    if (reach < 512) reach = 512;
    if (reach > LARGEST * 512) reach = LARGEST * 512;
  end

  phase_e phase;
  logic start, done;
  logic signed [17:0] left, right, top, bottom;  // s13.5
  logic [31:0] z;

  assign s_tready = phase == WAITING;

  always_ff @(posedge aclk) begin
    start <= 1'b0;
    unique case (phase)
      WAITING:
      if (s_tvalid) begin
        left <= snap(centre_x - reach);
        right <= snap(centre_x + reach);
        top <= snap(centre_y - reach);
        bottom <= snap(centre_y + reach);
        z <= s_tdata[127:96];
        m_tid <= s_tid;
        phase <= UPPER;
        start <= 1'b1;
      end
      UPPER:
      if (done) begin
        phase <= LOWER;
        start <= 1'b1;
      end
      default: if (done) phase <= WAITING;
    endcase
    if (!aresetn) begin
      phase <= WAITING;
      start <= 1'b0;
    end
  end

  // Corner a is the right angle. Both triangles run clockwise on the screen.
  logic upper;
  logic [9:0] x, y;
  logic [12:0] weight_b, weight_c, s, t;
  assign upper = phase == UPPER;

  triangle_scan scan (
      .clk(aclk),
      .clear(!aresetn),
      .width,
      .height,
      .start,
      .done,
      .ax(upper ? left : right),
      .ay(upper ? top : bottom),
      .bx(upper ? right : left),
      .by(upper ? top : bottom),
      .cx(upper ? left : right),
      .cy(upper ? bottom : top),
      .valid(m_tvalid),
      .ready(m_tready),
      .x,
      .y,
      .weight_b,
      .weight_c
  );

  assign s = upper ? weight_b : 13'h1000 - weight_b;
  assign t = upper ? weight_c : 13'h1000 - weight_c;
  assign m_tdata = {z, 3'b0, t, 3'b0, s, 6'b0, y, 6'b0, x};
endmodule
