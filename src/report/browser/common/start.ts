import { render, type VNode } from 'preact';

/** Draws a page from the data that pages/document.ts put beside its script. */
export function start<Data>(page: (data: Data) => VNode): void {
  const data = JSON.parse(document.getElementById('data')!.textContent) as Data;
  render(page(data), document.getElementById('page')!);
}
