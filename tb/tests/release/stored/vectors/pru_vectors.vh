// Written by pru 0.1.0; see layout.txt and config.cfg.
localparam Format = 1;
localparam Commands = 72;
localparam Quads = 100;
localparam Setups = 12;
localparam Reads = 24;
localparam Patience = 20432;
