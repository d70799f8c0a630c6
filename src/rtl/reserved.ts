function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** Verilog-2005, SystemVerilog and the extensions of common simulators, since tools read `.v` files as any of them. */
export const VERILOG_KEYWORDS = words(`
  accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
  binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
  constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
  else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
  endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
  export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global
  highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input
  inside instance int integer interconnect interface intersect join join_any join_none large let liblist library local
  localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
  noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program
  property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase
  randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1
  s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled signed small
  soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1 sync_accept_on
  sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1
  triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored
  virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor`);

/** VHDL-2008, with the words of its property language. */
export const VHDL_KEYWORDS = words(`
  abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer
  bus case component configuration constant context cover default disconnect downto else elsif end entity exit fairness
  file for force function generate generic group guarded if impure in inertial inherit inout is label library linkage
  literal loop map mod nand new next nor not null of on open or others out package parameter port postponed procedure
  process property protected pure range record register reject release rem report restrict restrict_guarantee return
  rol ror select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected units
  until use variable vmode vprop vunit wait when while with xnor xor`);

/** What the VHDL writer uses from the standard packages, and the package of each. */
export const VHDL_LIBRARY_NAMES = {
  boolean: 'std.standard',
  integer: 'std.standard',
  std_logic: 'ieee.std_logic_1164',
  rising_edge: 'ieee.std_logic_1164',
  falling_edge: 'ieee.std_logic_1164',
  to_x01: 'ieee.std_logic_1164',
  unsigned: 'ieee.numeric_std',
  signed: 'ieee.numeric_std',
  resize: 'ieee.numeric_std',
  shift_left: 'ieee.numeric_std',
  shift_right: 'ieee.numeric_std',
  to_integer: 'ieee.numeric_std',
  to_signed: 'ieee.numeric_std',
  to_unsigned: 'ieee.numeric_std',
} as const;

/** Libraries, and the standard types and literals that a port's declaration may mention. */
export const VHDL_TYPE_NAMES = words(`
  ieee std work natural positive character string bit bit_vector boolean_vector integer_vector true false std_ulogic
  std_logic_vector std_ulogic_vector`);
