// The register map. Written by `pru config --print rtl-registers`.

localparam logic [11:0] AddressId = 12'h0;
localparam logic [11:0] AddressStatus = 12'h4;
localparam logic [11:0] AddressClear = 12'h8;
localparam logic [11:0] AddressFeatures = 12'hc;
localparam logic [11:0] AddressWriteReady = 12'h10;
localparam logic [11:0] AddressFlush = 12'h14;
localparam logic [11:0] AddressState = 12'h40;
localparam logic [11:0] AddressCounters = 12'h100;
localparam logic [31:0] IdValue = 32'h50525501;
localparam int Counters = 17;
localparam int CounterWidth = 48;

localparam int Registers = 14;
localparam int RegIndexWidth = 4;
localparam logic [3:0] RegControl = 4'h0;
localparam logic [3:0] RegFramebuffer = 4'h1;
localparam logic [3:0] RegSamplesLog2 = 4'h2;
localparam logic [3:0] RegPointSize = 4'h3;
localparam logic [3:0] RegSizeMin = 4'h4;
localparam logic [3:0] RegSizeMax = 4'h5;
localparam logic [3:0] RegFadeThreshold = 4'h6;
localparam logic [3:0] RegAttenuationA = 4'h7;
localparam logic [3:0] RegAttenuationB = 4'h8;
localparam logic [3:0] RegAttenuationC = 4'h9;
localparam logic [3:0] RegScissorMin = 4'ha;
localparam logic [3:0] RegScissorMax = 4'hb;
localparam logic [3:0] RegViewportMin = 4'hc;
localparam logic [3:0] RegViewportMax = 4'hd;
localparam logic [32*Registers-1:0] Masks = {
  32'h7fff7fff,
  32'h7fff7fff,
  32'h7fff7fff,
  32'h7fff7fff,
  32'hffffffff,
  32'hffffffff,
  32'hffffffff,
  32'hffffffff,
  32'hffffffff,
  32'hffffffff,
  32'hffffffff,
  32'h00000007,
  32'h7fff7fff,
  32'h000007ff
};
localparam logic [32*Registers-1:0] Resets = {
  32'h40004000,
  32'h00000000,
  32'h40004000,
  32'h00000000,
  32'h00000000,
  32'h00000000,
  32'h3f800000,
  32'h3f800000,
  32'h7f800000,
  32'h00000000,
  32'h3f800000,
  32'h00000000,
  32'h40004000,
  32'h0000009c
};

localparam int ControlWidth = 11;
localparam int ControlSmooth = 0;
localparam int ControlSquare = 1;
localparam int ControlMultisample = 2;
localparam int ControlAttenuate = 3;
localparam int ControlFade = 4;
localparam int ControlVertexSize = 5;
localparam int ControlEyeZOnly = 6;
localparam int ControlFlipT = 7;
localparam int ControlScissor = 8;
localparam int ControlViewportCut = 9;
localparam int ControlSmallSprites = 10;
