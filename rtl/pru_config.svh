// Widths, features and stages. Written by `pru config --print rtl`.

// A configuration leaves some of these unread.
/* verilator lint_off UNUSEDPARAM */
localparam int SubpixelBits = 8;
localparam int SizeFracBits = 8;
localparam int MaxSize = 2048;
localparam int MaxDiscSize = 256;
localparam int CoverageBits = 8;
localparam int FadeBits = 8;
localparam int CoordBits = 16;
localparam int MaxSamples = 16;
localparam int CoefficientBits = 16;
localparam int DistanceBits = 16;
localparam int RsqrtBits = 16;
localparam int ChordBits = 10;
localparam int CordicSteps = 9;
localparam int CordicBits = 23;
localparam int AreaBits = 12;
localparam int FadeRatioBits = 11;
localparam int ReciprocalBits = 13;
localparam int PointFifoDepth = 8;
localparam int RowFifoDepth = 8;
localparam int QuadFifoDepth = 2;
localparam int SpanBits = 8;
localparam int WritesInFlight = 1;

localparam int MinDiscSteps = 32;
localparam int MinSpriteSteps = 32;
localparam int SmallSpriteBits = 3;
localparam int GridBits = 9;
localparam int RadiusLog2 = 7;

localparam bit HasSmooth = 1'b1;
localparam bit HasSampled = 1'b1;
localparam bit HasAttenuation = 1'b1;
localparam bit HasFade = 1'b1;
localparam bit HasCoords = 1'b1;
localparam bit HasCounters = 1'b1;
localparam bit HasSetupPort = 1'b1;
localparam bit HasSpans = 1'b1;
localparam bit CapsByTable = 1'b0;
localparam bit CoordsByTable = 1'b0;
localparam logic [31:0] FeaturesValue = 32'h47f;
localparam logic [31:0] PresentRegisters = 32'h3fff;

localparam int SetupInterval = 1;
localparam int RowInterval = 1;
localparam int QuadInterval = 1;
localparam int SetupStages = 31;
localparam int RowsStages = 10;
localparam int CoverStages = 22;

// The entries of pru_cap_table, as {c0, c1, c2}.
localparam int CapIndexBits = 7;
localparam int CapConstantBits = 25;
localparam int CapLinearBits = 16;
localparam int CapQuadraticBits = 10;
function automatic logic [CapConstantBits+CapLinearBits+CapQuadraticBits-1:0] cap_entry(
    input logic [CapIndexBits:0] address);
  case (address)
    default: cap_entry = '0;
  endcase
endfunction

// Only a copy of the RTL of version 0.1 reads these.
localparam int RootStepsPerStage = 2;
localparam int DivideStepsPerStage = 2;
localparam int CordicStepsPerStage = 2;
localparam int UnpackLatency = 2;
localparam int DistanceLatency = 14;
localparam int AttenuationLatency = 8;
localparam int SizeLatency = 5;
localparam int FadeLatency = 10;
localparam int BoundsLatency = 3;
localparam int LineLatency = 24;
localparam int ReciprocalLatency = 8;
localparam int SmallSpriteLatency = 2;
localparam int RowsLatency = 29;
localparam int WalkLatency = 3;
localparam int CoverLatency = 28;
/* verilator lint_on UNUSEDPARAM */
