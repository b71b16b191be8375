// Widths, depths and latencies. Written by `pru config --print rtl`.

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

localparam int MinDiscSteps = 32;
localparam int MinSpriteSteps = 32;
localparam int SmallSpriteBits = 3;
localparam int GridBits = 9;
localparam int RadiusLog2 = 7;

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
