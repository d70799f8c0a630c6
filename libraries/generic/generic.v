// hlsc's generic library: illustrative, not manufacturable. Made by scripts/generic-library.ts.

module INV_X1 (input A, output Y);
  assign Y = ~A;
endmodule

module INV_X2 (input A, output Y);
  assign Y = ~A;
endmodule

module INV_X4 (input A, output Y);
  assign Y = ~A;
endmodule

module INV_X8 (input A, output Y);
  assign Y = ~A;
endmodule

module BUF_X1 (input A, output Y);
  assign Y = A;
endmodule

module BUF_X2 (input A, output Y);
  assign Y = A;
endmodule

module BUF_X4 (input A, output Y);
  assign Y = A;
endmodule

module BUF_X8 (input A, output Y);
  assign Y = A;
endmodule

module DLY_X1 (input A, output Y);
  assign Y = A;
endmodule

module NAND2_X1 (input A, input B, output Y);
  assign Y = ~(A & B);
endmodule

module NAND2_X2 (input A, input B, output Y);
  assign Y = ~(A & B);
endmodule

module NAND3_X1 (input A, input B, input C, output Y);
  assign Y = ~(A & B & C);
endmodule

module NAND4_X1 (input A, input B, input C, input D, output Y);
  assign Y = ~(A & B & C & D);
endmodule

module NOR2_X1 (input A, input B, output Y);
  assign Y = ~(A | B);
endmodule

module NOR2_X2 (input A, input B, output Y);
  assign Y = ~(A | B);
endmodule

module NOR3_X1 (input A, input B, input C, output Y);
  assign Y = ~(A | B | C);
endmodule

module AND2_X1 (input A, input B, output Y);
  assign Y = A & B;
endmodule

module AND2_X2 (input A, input B, output Y);
  assign Y = A & B;
endmodule

module AND3_X1 (input A, input B, input C, output Y);
  assign Y = A & B & C;
endmodule

module OR2_X1 (input A, input B, output Y);
  assign Y = A | B;
endmodule

module OR2_X2 (input A, input B, output Y);
  assign Y = A | B;
endmodule

module OR3_X1 (input A, input B, input C, output Y);
  assign Y = A | B | C;
endmodule

module AOI21_X1 (input A, input B, input C, output Y);
  assign Y = ~((A & B) | C);
endmodule

module AOI22_X1 (input A, input B, input C, input D, output Y);
  assign Y = ~((A & B) | (C & D));
endmodule

module OAI21_X1 (input A, input B, input C, output Y);
  assign Y = ~((A | B) & C);
endmodule

module OAI22_X1 (input A, input B, input C, input D, output Y);
  assign Y = ~((A | B) & (C | D));
endmodule

module XOR2_X1 (input A, input B, output Y);
  assign Y = A ^ B;
endmodule

module XNOR2_X1 (input A, input B, output Y);
  assign Y = ~(A ^ B);
endmodule

module MUX2_X1 (input A, input B, input S, output Y);
  assign Y = (A & ~S) | (B & S);
endmodule

module HA_X1 (input A, input B, output CO, output S);
  assign CO = A & B;
  assign S = A ^ B;
endmodule

module FA_X1 (input A, input B, input CI, output CO, output S);
  assign CO = (A & B) | (A & CI) | (B & CI);
  assign S = A ^ B ^ CI;
endmodule

module DFF_X1 (input D, input CLK, output reg Q);
  always @(posedge CLK) Q <= D;
endmodule

module DFF_X2 (input D, input CLK, output reg Q);
  always @(posedge CLK) Q <= D;
endmodule

module DFFN_X1 (input D, input CLK, output reg Q);
  always @(negedge CLK) Q <= D;
endmodule

module DFFR_X1 (input D, input CLK, input RN, output reg Q);
  always @(posedge CLK or negedge RN) if (!RN) Q <= 1'b0; else Q <= D;
endmodule

module DFFS_X1 (input D, input CLK, input SN, output reg Q);
  always @(posedge CLK or negedge SN) if (!SN) Q <= 1'b1; else Q <= D;
endmodule

module TIE0 (output Y);
  assign Y = 0;
endmodule

module TIE1 (output Y);
  assign Y = 1;
endmodule

module FILL ();
endmodule
