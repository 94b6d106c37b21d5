// Prints one line on a UART: a text, then perhaps a number in decimal, then CR and LF.
//
// The line must hold from `valid_i` to `done_o`. The number is read some cycles after the start.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_printer #(
    parameter [15:0] BIT_CYCLES = 1
) (
    input  wire            clk_i,
    input  wire            rst_i,
    input  wire            valid_i,
    output wire            done_o,
    input  wire [32*8-1:0] text_i,  // a string of up to 32 characters
    input  wire            has_number_i,
    input  wire [    63:0] number_i,
    output wire            tx_o
);
  localparam [2:0] TEXT = 3'd0, CONVERT = 3'd1, DIGITS = 3'd2, CR = 3'd3, LF = 3'd4, DRAIN = 3'd5;

  reg [2:0] state_q;
  reg [5:0] position_q;   // counts down characters, then the number's bits, then its digits
  reg [79:0] digits_q;
  reg significant_q;
  reg [7:0] character_q;  // 0 is none
  wire uart_ready;

  // Double dabble: a digit from 5 up gets 3 more, so that doubling it carries.
  reg [79:0] adjusted;
  integer at;
  always @* begin
    for (at = 0; at < 80; at = at + 4) begin
      adjusted[at+:4] = digits_q[at+:4] + (digits_q[at+:4] > 4'd4 ? 4'd3 : 4'd0);
    end
  end

  wire advance = valid_i && character_q == 0;
  wire last = position_q == 0;
  wire print_digit = significant_q || last || digits_q[79:76] != 0;

  assign done_o = advance && state_q == DRAIN && uart_ready;

  always @(posedge clk_i) begin
    if (uart_ready) character_q <= 8'd0;

    if (advance) begin
      position_q <= position_q - 6'd1;
      case (state_q)
        TEXT: begin
          character_q <= text_i[{position_q[4:0], 3'b0}+:8];
          {digits_q, significant_q} <= 0;
          if (last) state_q <= has_number_i ? CONVERT : CR;
        end
        CONVERT: begin
          digits_q <= {adjusted[78:0], number_i[position_q]};
          if (last) {state_q, position_q} <= {DIGITS, 6'd19};
        end
        DIGITS: begin
          if (print_digit) character_q <= {4'h3, digits_q[79:76]};
          digits_q      <= digits_q << 4;
          significant_q <= print_digit;
          if (last) state_q <= CR;
        end
        CR: {state_q, character_q} <= {LF, 8'h0d};
        LF: {state_q, character_q} <= {DRAIN, 8'h0a};
        default: if (done_o) {state_q, position_q} <= {TEXT, 6'd31};
      endcase
    end

    if (rst_i) {state_q, position_q, character_q} <= {TEXT, 6'd31, 8'd0};
  end

  atomesh_uart #(
      .BIT_CYCLES(BIT_CYCLES)
  ) u_uart (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .valid_i(character_q != 0),
      .ready_o(uart_ready),
      .data_i (character_q),
      .tx_o   (tx_o)
  );

  wire unused_carry = adjusted[79];
endmodule

`default_nettype wire
