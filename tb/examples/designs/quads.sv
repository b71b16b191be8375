// Multisampled points of OpenGL, round or as sprites, with the fade threshold. It tests a 2 x 2 quad
// of up to four samples a pixel in each clock, from right to left, and sends those that are not
// empty. A sample on the circle is inside, as is one on the right or the upper edge of a sprite.
//
//   0x0  CONTROL    [0] sprites, [1] multisampling is on, [3:2] log2 of the samples in a pixel
//   0x4  SCREEN     [11:0] width, [27:16] height
//   0x8  THRESHOLD  [9:0] the fade threshold, u6.4
module quads (
    input logic PCLK, PRESET,  // The reset is asynchronous, and active high.
    input logic PSEL, PENABLE, PWRITE,
    input logic [3:0] PADDR,
    input logic [31:0] PWDATA,
    output logic PREADY,

    input logic vtxValid,
    output logic vtxReady,
    input logic signed [16:0] vtxX, vtxY,  // s13.4
    input logic [9:0] vtxSize,  // u6.4
    input logic [5:0] vtxId,

    output logic quadValid,
    input logic quadReady,
    output logic [10:0] quadX, quadY,  // In quads.
    output logic [3:0][3:0] quadMask,  // By pixel, then by sample.
    output logic [7:0] quadFade,
    output logic [5:0] quadId
);
  localparam int MAX_SPRITE = 24 * 16, MIN_SPRITE = 16, MAX_DISC = 16 * 16, MIN_DISC = 8;

  logic sprite, msaaOn;
  logic [1:0] samplesLog2;
  logic [11:0] screenW, screenH;
  logic [9:0] threshold;
  logic unusedData;

  assign PREADY = 1'b1;
  assign unusedData = ^{PWDATA[31:28], PWDATA[15:12]};

  always @(posedge PCLK)
    if (PSEL && PENABLE && PWRITE)
      case (PADDR)
        4'h0: {samplesLog2, msaaOn, sprite} <= PWDATA[3:0];
        4'h4: {screenH, screenW} <= {PWDATA[27:16], PWDATA[11:0]};
        4'h8: threshold <= PWDATA[9:0];
        default ;
      endcase

  wire multisampling = msaaOn && samplesLog2 != 0;

  function automatic int supported(input int size);
    if (sprite) return size < MIN_SPRITE ? MIN_SPRITE : size > MAX_SPRITE ? MAX_SPRITE : size;
    return size < MIN_DISC ? MIN_DISC : size > MAX_DISC ? MAX_DISC : size;
  endfunction

  // Lengths from here on are in 1/32 pixel, in which a width in 1/16 is the radius.
  int derived, limit, newRadius;
  logic [7:0] newFade;
  always_comb begin
    derived = supported(int'(vtxSize));
    limit = int'(threshold);
    newRadius = derived;
    newFade = 8'hff;
    if (multisampling && derived < limit) begin
      newRadius = supported(limit);
      newFade = 8'((255 * derived * derived + limit * limit / 2) / (limit * limit));
    end
  end

  logic active;
  int centreX, centreY, radius, atX, atY;

  // x and y, in sixteenths. Four samples lie on a rotated grid that is not Vulkan's.
  function automatic logic [7:0] place(input logic [1:0] sample);
    if (!multisampling) return 8'h88;
    if (samplesLog2 == 1) return sample[0] ? 8'h44 : 8'hcc;
    case (sample)
      0: return 8'h26;
      1: return 8'h6e;
      2: return 8'ha2;
      3: return 8'hea;
    endcase
  endfunction

  for (genvar p = 0; p < 4; p++) begin : gPixel
    wire signed [31:0] x = 2 * atX + p % 2, y = 2 * atY + p / 2;
    wire onScreen = x inside {[0 : int'(screenW) - 1]} && y inside {[0 : int'(screenH) - 1]};
    for (genvar k = 0; k < 4; k++) begin : gSample
      wire [7:0] offset = place(k);
      wire signed [31:0] dx = 32 * x + 2 * offset[7:4] - centreX;
      wire signed [31:0] dy = 32 * y + 2 * offset[3:0] - centreY;
      wire inSquare = dx > -radius && dx <= radius && dy > -radius && dy <= radius;
      wire inDisc = dx * dx + dy * dy <= radius * radius;
      assign quadMask[p][k] = onScreen && k < 1 << samplesLog2 && (sprite ? inSquare : inDisc);
    end
  end

  assign vtxReady = !active;
  assign quadValid = active && quadMask != 0;
  assign quadX = atX[10:0];
  assign quadY = atY[10:0];

  always @(posedge PCLK, posedge PRESET)
    if (PRESET) active <= 1'b0;
    else if (!active) begin
      active <= vtxValid;
      centreX <= 2 * vtxX;
      centreY <= 2 * vtxY;
      radius <= newRadius;
      atX <= (2 * vtxX + newRadius) >>> 6;
      atY <= (2 * vtxY - newRadius) >>> 6;
      quadFade <= newFade;
      quadId <= vtxId;
    end else if (quadReady || !quadValid) begin
      if (atX > (centreX - radius) >>> 6) atX <= atX - 1;
      else begin
        atX <= (centreX + radius) >>> 6;
        atY <= atY + 1;
        active <= atY < (centreY + radius) >>> 6;
      end
    end
endmodule
