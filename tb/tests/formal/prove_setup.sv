// pru_setup, with its arithmetic cut out: each vertex ends once, in order, after a fixed number of
// ticks, with its tag, z and colour; and each stage sees the state as it was when the vertex entered.
// What it passes on has a box that is not empty, and that lies in the clip box.
//
// cut: pru_setup/visible pru_setup/drawn pru_setup/bounds_width pru_setup/x pru_setup/y pru_bounds/chord
module prove_setup (
    input  logic                  clk_i,
    input  logic                  flush_i,
    input  logic                  vertex_valid_i,
    input  pru_pkg::vertex_beat_t vertex_i,
    input  logic                  write_valid_i,
    input  pru_pkg::index_t       write_index_i,
    input  logic [31:0]           write_data_i,
    input  pru_pkg::state_t       any_state_i,
    input  logic                  point_ready_i,
    output logic [5:0]            bad_handshakes,
    output logic [95:0]           bad_payload,
    output logic [16*32-1:0]      bad_registers,
    output logic [2:0]            bad_limits,
    output logic [4*12-1:0]       bad_switches,
    output logic [2:0]            bad_box,
    output logic [2*14:0]         bad_columns,
    output logic                  reach_a_stalled_point_after_a_write
);

  localparam int Stages = pru_pkg::SetupStages;
  localparam bit InFlight = pru_pkg::WritesInFlight != 0;
  localparam int WriteWidth = pru_pkg::RegIndexWidth + 32;
  localparam int AttenuationAt = pru_pkg::HasAttenuation ? pru_pkg::DistanceStages : 0;
  localparam int FadeAt = AttenuationAt + pru_pkg::SizeStages +
      (pru_pkg::HasAttenuation ? pru_pkg::AttenuationStages : 0);
  localparam int LimitAt = FadeAt - 2;
  localparam int ColumnsAt = Stages - pru_pkg::BoundsStages;
  localparam int RowsAt = Stages - 2;

  logic rst_ni, offered, ready, write_ready, point_valid, discard, busy, blocked, occupied;
  pru_pkg::point_t point;
  pru_pkg::token_t token, limit_token;
  pru_pkg::state_t written_q, state;

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  // What prove_unit and prove_apb show of the neighbours. While a write is held, the state is anything.
  assign offered = vertex_valid_i && !write_valid_i && !flush_i;
  assign state = InFlight && write_valid_i ? any_state_i : written_q;

  for (genvar n = 0; n < pru_pkg::Registers; n++) begin : g_written
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) written_q[32*n+:32] <= pru_pkg::Resets[32*n+:32];
      else if (write_valid_i && write_ready && write_index_i == n) begin
        written_q[32*n+:32] <= write_data_i & pru_pkg::Masks[32*n+:32];
      end
    end
  end

  pru_setup dut (
      .clk_i, .rst_ni, .flush_i, .ready_o(ready), .vertex_valid_i(offered), .vertex_i, .state_i(state),
      .write_valid_i, .write_ready_o(write_ready), .write_index_i, .write_data_i,
      .point_valid_o(point_valid), .point_ready_i, .point_o(point), .discard_o(discard),
      .busy_o(busy), .blocked_o(blocked), .occupied_o(occupied));

  (* hierconn *) wire \dut.visible , \dut.drawn ;
  logic advance, resting, takes_point, takes_write;
  logic [Stages-1:0] points, writes;
  logic [Stages:0] due;  // A point is about to enter the stage.
  logic [95:0] payload;
  logic [Stages:0] write_due;
  logic [(Stages+1)*WriteWidth-1:0] write_taps;

  assign advance = !point_valid || point_ready_i;
  assign takes_point = offered && ready;
  assign takes_write = write_valid_i && write_ready;
  assign due = {points, takes_point};
  assign write_due = {writes, InFlight && takes_write};

  pru_rest_model #(.Interval(pru_pkg::SetupInterval)) u_rest (
      .clk_i, .rst_ni, .advance_i(advance), .taken_i(takes_point || (InFlight && takes_write)),
      .resting_o(resting));
  pru_shadow #(.Width(96), .Stages(Stages)) u_points (
      .clk_i, .rst_ni, .flush_i, .advance_i(advance), .valid_i(takes_point),
      .data_i({vertex_i.color, vertex_i.z, vertex_i.tag}), .held_o(points), .data_o(payload));
  pru_shadow #(.Width(WriteWidth), .Stages(Stages)) u_writes (
      .clk_i, .rst_ni, .flush_i(1'b0), .advance_i(advance), .valid_i(write_due[0]),
      .data_i({write_index_i, write_data_i}), .held_o(writes), .taps_o(write_taps));

  assign bad_handshakes = {
    point_valid != (points[Stages-1] && \dut.drawn ),
    discard != (points[Stages-1] && !\dut.visible ),
    ready != (advance && !resting),
    // Without writes in flight, this is why a write applies to exactly the later vertices.
    write_ready != (InFlight ? ready : points == '0 && !resting),
    occupied != (points != '0 || writes != '0 || resting),
    {busy, blocked} != {advance && (offered || resting || takes_write), !advance}
  };
  assign bad_payload = points[Stages-1] ? point.shared.payload ^ payload : '0;

  logic wrote_q;
  always_ff @(posedge clk_i) wrote_q <= rst_ni && (wrote_q || takes_write);
  assign reach_a_stalled_point_after_a_write = rst_ni && wrote_q && !advance;

  // Each register, where a stage reads it. Of a limit, the stage keeps only the converted value.
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[0].g_register[0].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[0].g_register[1].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[0].g_register[2].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[0].g_register[3].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[0].g_register[4].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[1].g_register[0].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[1].g_register[1].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[1].g_register[2].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[1].g_register[3].pair ;
  (* hierconn *) wire [31:0] \dut.u_bounds.g_axis[1].g_register[4].pair ;
  logic [16*32-1:0] read;
  logic [2:0] limits_right;
  assign read[0+:10*32] = {
    \dut.u_bounds.g_axis[1].g_register[4].pair , \dut.u_bounds.g_axis[1].g_register[3].pair ,
    \dut.u_bounds.g_axis[1].g_register[2].pair , \dut.u_bounds.g_axis[1].g_register[1].pair ,
    \dut.u_bounds.g_axis[1].g_register[0].pair ,
    \dut.u_bounds.g_axis[0].g_register[4].pair , \dut.u_bounds.g_axis[0].g_register[3].pair ,
    \dut.u_bounds.g_axis[0].g_register[2].pair , \dut.u_bounds.g_axis[0].g_register[1].pair ,
    \dut.u_bounds.g_axis[0].g_register[0].pair 
  };

`ifdef HasAttenuation
  (* hierconn *) wire [31:0] \dut.g_attenuation.u_attenuation.g_term[0].register ;
  (* hierconn *) wire [31:0] \dut.g_attenuation.u_attenuation.g_term[1].register ;
  (* hierconn *) wire [31:0] \dut.g_attenuation.u_attenuation.g_term[2].register ;
  (* hierconn *) wire [pru_pkg::SizeWidth:0] \dut.u_size.g_attenuated.size_min ;
  (* hierconn *) wire [pru_pkg::SizeWidth:0] \dut.u_size.g_attenuated.size_max ;
  (* hierconn *) wire \dut.u_size.write_i ;
  (* hierconn *) wire [$bits(token)-1:0] \dut.u_size.token_i ;

  assign limit_token = \dut.u_size.token_i ;
  assign read[10*32+:3*32] = {
    \dut.g_attenuation.u_attenuation.g_term[2].register ,
    \dut.g_attenuation.u_attenuation.g_term[1].register ,
    \dut.g_attenuation.u_attenuation.g_term[0].register 
  };

  for (genvar n = 0; n < 2; n++) begin : g_limit
    pru_limit_model #(.Index(n == 0 ? pru_pkg::RegSizeMin : pru_pkg::RegSizeMax)) u_limit (
        .clk_i, .rst_ni, .write_i(\dut.u_size.write_i ), .index_i(limit_token.index),
        .data_i(limit_token.word), .state_i(state), .word_o(read[(13+n)*32+:32]), .right_o(limits_right[n]),
        .limit_i(n == 0 ? \dut.u_size.g_attenuated.size_min : \dut.u_size.g_attenuated.size_max ));
  end
`else
  assign {read[10*32+:5*32], limits_right[1:0]} = '1;
`endif

`ifdef HasFade
  (* hierconn *) wire [31:0] \dut.g_fade.u_fade.threshold , \dut.g_fade.u_fade.write_data_i ;
  (* hierconn *) wire [pru_pkg::SizeWidth:0] \dut.g_fade.u_fade.fine_threshold ;
  (* hierconn *) wire [pru_pkg::RegIndexWidth-1:0] \dut.g_fade.u_fade.write_index_i ;
  (* hierconn *) wire \dut.g_fade.u_fade.write_i ;
  logic [31:0] threshold;
  logic fine_is_right;

  assign read[15*32+:32] = \dut.g_fade.u_fade.threshold ;
  assign limits_right[2] = fine_is_right && threshold == \dut.g_fade.u_fade.threshold ;

  pru_limit_model #(.Index(pru_pkg::RegFadeThreshold)) u_threshold (
      .clk_i, .rst_ni, .write_i(\dut.g_fade.u_fade.write_i ), .index_i(\dut.g_fade.u_fade.write_index_i ),
      .data_i(\dut.g_fade.u_fade.write_data_i ), .state_i(state), .word_o(threshold),
      .right_o(fine_is_right), .limit_i(\dut.g_fade.u_fade.fine_threshold ));
`else
  assign {read[15*32+:32], limits_right[2]} = '1;
`endif

  assign bad_limits = ~limits_right;

  for (genvar n = 0; n < 16; n++) begin : g_read
    localparam int At = n < 5 ? ColumnsAt : n < 10 ? RowsAt : n < 13 ? AttenuationAt : n < 15 ? LimitAt : FadeAt;
    localparam int Index = n == 15 ? pru_pkg::RegFadeThreshold : n >= 13 ? pru_pkg::RegSizeMin + n - 13 :
        n >= 10 ? pru_pkg::RegAttenuationA + n - 10 :
        n % 5 == 0 ? pru_pkg::RegFramebuffer : pru_pkg::RegScissorMin + n % 5 - 1;
    localparam bit Present = n < 10 || (n < 15 ? pru_pkg::HasAttenuation : pru_pkg::HasFade);
    logic [31:0] wanted, passed_q;

    // Writes and points keep their order, so the writes that have passed are those before the point.
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) passed_q <= pru_pkg::Resets[32*Index+:32];
      else if (advance && write_due[At] && write_taps[At*WriteWidth+32+:pru_pkg::RegIndexWidth] == Index) begin
        passed_q <= write_taps[At*WriteWidth+:32];
      end
    end

    assign wanted = InFlight ? passed_q : state[32*Index+:32];
    assign bad_registers[32*n+:32] =
        Present ? (read[32*n+:32] ^ wanted) & pru_pkg::Masks[32*Index+:32] : '0;
  end

  // What pru_unpack makes of CONTROL and SAMPLES, at each stage that reads it.
  (* hierconn *) wire [$bits(token)-1:0] \dut.token , \dut.at_attenuation , \dut.at_limit , \dut.at_fade ;
  (* hierconn *) wire [$bits(token)-1:0] \dut.u_bounds.late_token ;
  logic [(Stages+1)*12-1:0] switches;
  logic [4*12-1:0] read_switches;

  assign token = \dut.token ;
  assign read_switches = {
    \dut.u_bounds.late_token [12:1], \dut.at_fade [12:1], \dut.at_limit [12:1], \dut.at_attenuation [12:1]
  };

  pru_shadow #(.Width(12), .Stages(Stages)) u_switches (
      .clk_i, .rst_ni, .flush_i, .advance_i(advance), .valid_i(1'b0), .data_i(token[12:1]), .taps_o(switches));

  for (genvar n = 0; n < 4; n++) begin : g_switches
    localparam int At = n == 0 ? AttenuationAt : n == 1 ? LimitAt : n == 2 ? FadeAt : RowsAt;
    assign bad_switches[12*n+:12] =
        due[At] ? read_switches[12*n+:12] ^ (InFlight ? switches[12*At+:12] : token[12:1]) : '0;
  end

  // The box, along each axis, two stages after its registers were read.
  pru_pkg::extent_t columns;
  (* hierconn *) wire [$bits(columns)-1:0] \dut.u_bounds.g_axis[0].extent_q ;
  (* hierconn *) wire \dut.u_bounds.g_axis[0].visible_q , \dut.u_bounds.has_columns ;
  (* hierconn *) wire \dut.u_bounds.drawn_o , \dut.u_bounds.visible_o ;
  (* hierconn *) wire [$bits(token)-1:0] \dut.at_bounds ;
  (* hierconn *) wire [14:0] \dut.u_bounds.g_axis[0].clip_min_q , \dut.u_bounds.g_axis[0].clip_max_q ;
  (* hierconn *) wire [14:0] \dut.u_bounds.g_axis[1].clip_min_q , \dut.u_bounds.g_axis[1].clip_max_q ;

  assign columns = \dut.u_bounds.g_axis[0].extent_q ;

  for (genvar axis = 0; axis < 2; axis++) begin : g_axis
    localparam int At = axis == 0 ? ColumnsAt : RowsAt;
    logic [14:0] low, high;
    (* mem2reg *) logic [14:0] side[5];
    logic [13:0] first, last;
    logic [3*30-1:0] boxes;
    logic [1:0] held;
    logic scissor, cut, passes;

    for (genvar n = 0; n < 5; n++) begin : g_side
      assign side[n] = read[32*(5*axis+n)+16*axis+:15];
    end
    assign {scissor, cut} = axis == 0 ? \dut.at_bounds [2:1] : \dut.u_bounds.late_token [2:1];

    always_comb begin
      {low, high} = {15'd0, side[0] < 16384 ? side[0] : 15'd16384};
      if (scissor && side[1] > low) low = side[1];
      if (scissor && side[2] < high) high = side[2];
      if (cut && side[3] > low) low = side[3];
      if (cut && side[4] < high) high = side[4];
    end

    pru_shadow #(.Width(30), .Stages(2)) u_box (
        .clk_i, .rst_ni, .flush_i, .advance_i(advance), .valid_i(due[At]), .data_i({low, high}),
        .held_o(held), .taps_o(boxes));

    assign {first, last} = axis == 0 ? {columns.first, columns.last} : {point.y.first, point.y.last};
    assign passes = axis == 0 ? \dut.u_bounds.g_axis[0].visible_q : \dut.u_bounds.drawn_o ;
    assign bad_box[axis] = held[1] && passes && !(boxes[75+:15] <= first && first <= last && last < boxes[60+:15]) ||
        held[0] && (boxes[30+:15] > 16384 || boxes[30+:30] != (axis == 0 ?
        {\dut.u_bounds.g_axis[0].clip_min_q , \dut.u_bounds.g_axis[0].clip_max_q } :
        {\dut.u_bounds.g_axis[1].clip_min_q , \dut.u_bounds.g_axis[1].clip_max_q }));
  end

  assign bad_box[2] = \dut.u_bounds.drawn_o && !(\dut.u_bounds.has_columns && \dut.u_bounds.visible_o );

  // The columns then wait for the rows.
  if (RowsAt > ColumnsAt) begin : g_waiting
    logic [28:0] waited;

    pru_shadow #(.Width(29), .Stages(RowsAt - ColumnsAt)) u_columns (
        .clk_i, .rst_ni, .flush_i, .advance_i(advance), .valid_i(1'b0), .data_o(waited),
        .data_i({columns.first, columns.last, \dut.u_bounds.g_axis[0].visible_q }));

    assign bad_columns = points[Stages-1] ? {point.x.first, point.x.last, \dut.u_bounds.has_columns } ^ waited : '0;
  end else begin : g_at_once
    assign bad_columns = {point.x.first, point.x.last, \dut.u_bounds.has_columns } ^
        {columns.first, columns.last, \dut.u_bounds.g_axis[0].visible_q };
  end

endmodule
