// The package has types, but its `exports` hides them.
declare module 'vlq' {
  export function encode(numbers: number[]): string;
  export function decode(text: string): number[];
}
