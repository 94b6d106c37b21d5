// One bus between all caches and banks. It carries one flit a cycle.
//
// The three planes are virtual channels on the bus. Each has an arbiter for its senders and a queue
// for its receivers. A plane gets the bus only while its queue has room, so no plane can block
// another. It keeps the bus while the flits of its packet follow without a gap, and then the next
// plane has its turn.
//
// No output depends on an input in the same cycle: a sender sees ready one cycle after it raises
// valid, at the earliest. Each vector has cache 0 or bank 0 in its low bits. All receivers of a
// plane see the same flit, and each has its own valid.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bus #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire observe_o,  // the bus is empty, and granted to no sender

    input  wire [               CORES-1:0] request_in_valid_i,
    output wire [               CORES-1:0] request_in_ready_o,
    input  wire [CORES*REQUEST_FLIT_W-1:0] request_in_flit_i,
    output wire [               BANKS-1:0] request_out_valid_o,
    input  wire [               BANKS-1:0] request_out_ready_i,
    output wire [      REQUEST_FLIT_W-1:0] request_out_flit_o,

    input  wire [               BANKS-1:0] forward_in_valid_i,
    output wire [               BANKS-1:0] forward_in_ready_o,
    input  wire [BANKS*FORWARD_FLIT_W-1:0] forward_in_flit_i,
    output wire [               CORES-1:0] forward_out_valid_o,
    input  wire [               CORES-1:0] forward_out_ready_i,
    output wire [      FORWARD_FLIT_W-1:0] forward_out_flit_o,

    input  wire [             CORES-1:0] reply_in_valid_i,
    output wire [             CORES-1:0] reply_in_ready_o,
    input  wire [CORES*REPLY_FLIT_W-1:0] reply_in_flit_i,
    output wire [             BANKS-1:0] reply_out_valid_o,
    input  wire [             BANKS-1:0] reply_out_ready_i,
    output wire [      REPLY_FLIT_W-1:0] reply_out_flit_o
);
  atomesh_limits #(`ATOMESH_PASS_PARAMS) u_limits ();

  localparam REQUEST = 0, FORWARD = 1, REPLY = 2;
  localparam REQUEST_W = REQUEST_FLIT_W, FORWARD_W = FORWARD_FLIT_W;
  localparam REPLY_W = REPLY_FLIT_W;
  localparam WIDER_W = REQUEST_W > FORWARD_W ? REQUEST_W : FORWARD_W;
  localparam BUS_W = WIDER_W > REPLY_W ? WIDER_W : REPLY_W;

  // One bit for each plane
  wire [2:0] has_owner, has_room, plane_grant, moves, occupied;

  // The data path. A plane drives zeros unless it has the grant.
  wire [REQUEST_W-1:0] request_flit;
  wire [FORWARD_W-1:0] forward_flit;
  wire [REPLY_W-1:0] reply_flit;
  reg [BUS_W-1:0] flit;

  always @* begin
    flit = 0;
    flit[REQUEST_W-1:0] = request_flit;
    flit[FORWARD_W-1:0] = flit[FORWARD_W-1:0] | forward_flit;
    flit[REPLY_W-1:0] = flit[REPLY_W-1:0] | reply_flit;
  end

  atomesh_arbiter #(
      .N(3)
  ) u_turns (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(has_owner & has_room),
      .done_i   (moves == 0 || flit[0]),
      .grant_o  (plane_grant)
  );

  assign observe_o = has_owner == 0 && occupied == 0;

  atomesh_bus_senders #(
      .FLIT_W (REQUEST_W),
      .SENDERS(CORES)
  ) u_request_senders (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .valid_i      (request_in_valid_i),
      .ready_o      (request_in_ready_o),
      .flits_i      (request_in_flit_i),
      .has_owner_o  (has_owner[REQUEST]),
      .plane_grant_i(plane_grant[REQUEST] && has_room[REQUEST]),
      .bus_valid_o  (moves[REQUEST]),
      .flit_o       (request_flit)
  );

  atomesh_bus_receivers #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W   (REQUEST_W),
      .RECEIVERS(BANKS)
  ) u_request_receivers (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .bus_valid_i(moves[REQUEST]),
      .has_room_o (has_room[REQUEST]),
      .flit_i     (flit[REQUEST_W-1:0]),
      .occupied_o (occupied[REQUEST]),
      .valid_o    (request_out_valid_o),
      .ready_i    (request_out_ready_i),
      .flit_o     (request_out_flit_o)
  );

  atomesh_bus_senders #(
      .FLIT_W (FORWARD_W),
      .SENDERS(BANKS)
  ) u_forward_senders (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .valid_i      (forward_in_valid_i),
      .ready_o      (forward_in_ready_o),
      .flits_i      (forward_in_flit_i),
      .has_owner_o  (has_owner[FORWARD]),
      .plane_grant_i(plane_grant[FORWARD] && has_room[FORWARD]),
      .bus_valid_o  (moves[FORWARD]),
      .flit_o       (forward_flit)
  );

  atomesh_bus_receivers #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W   (FORWARD_W),
      .RECEIVERS(CORES),
      .SNOOPED  (1)
  ) u_forward_receivers (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .bus_valid_i(moves[FORWARD]),
      .has_room_o (has_room[FORWARD]),
      .flit_i     (flit[FORWARD_W-1:0]),
      .occupied_o (occupied[FORWARD]),
      .valid_o    (forward_out_valid_o),
      .ready_i    (forward_out_ready_i),
      .flit_o     (forward_out_flit_o)
  );

  atomesh_bus_senders #(
      .FLIT_W (REPLY_W),
      .SENDERS(CORES)
  ) u_reply_senders (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .valid_i      (reply_in_valid_i),
      .ready_o      (reply_in_ready_o),
      .flits_i      (reply_in_flit_i),
      .has_owner_o  (has_owner[REPLY]),
      .plane_grant_i(plane_grant[REPLY] && has_room[REPLY]),
      .bus_valid_o  (moves[REPLY]),
      .flit_o       (reply_flit)
  );

  atomesh_bus_receivers #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W   (REPLY_W),
      .RECEIVERS(BANKS)
  ) u_reply_receivers (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .bus_valid_i(moves[REPLY]),
      .has_room_o (has_room[REPLY]),
      .flit_i     (flit[REPLY_W-1:0]),
      .occupied_o (occupied[REPLY]),
      .valid_o    (reply_out_valid_o),
      .ready_i    (reply_out_ready_i),
      .flit_o     (reply_out_flit_o)
  );

  `ATOMESH_ASSERT((moves & moves - 3'd1) == 0, "two flits are on the bus at once")
endmodule

`default_nettype wire
