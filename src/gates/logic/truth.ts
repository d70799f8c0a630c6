/** The truth tables of five variables, in 32 bits: bit m is the value when each variable i is bit i of m. */
export const VARIABLES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((truth) => truth | 0);
