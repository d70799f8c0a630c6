/**
 * One HTML file that holds its script, its style and its data. Its policy admits that script and that style, by their
 * hashes, and nothing else: no other code and no request.
 */
import { createHash } from 'node:crypto';
import { invariant } from '../../support/diagnostic.ts';
import { escapeMarkup } from '../../support/markup.ts';

/** A page's browser code, as scripts/pages.ts bundles it. */
export interface PageCode {
  readonly script: string;
  readonly style: string;
}

export interface PageContent {
  readonly title: string;
  /** For a reader whose viewer runs no scripts. */
  readonly facts: readonly (readonly [label: string, text: string])[];
  readonly data: unknown;
}

export function writeDocument({ title, facts, data }: PageContent, { script, style }: PageCode): string {
  invariant(!/<!--|<\/(script|style)/i.test(script + style), "a page's code cannot end its own element");
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const rows = facts.map(([label, text]) => `<tr><th>${escapeMarkup(label)}</th><td>${escapeMarkup(text)}</td></tr>`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<style>${style}</style>
</head>
<body>
<noscript>
<h1>${escapeMarkup(title)}</h1>
<table>
${rows.join('\n')}
</table>
<p>The charts need JavaScript.</p>
</noscript>
<div id="page"></div>
<script id="data" type="application/json">${inertJson(data)}</script>
<script>${script}</script>
</body>
</html>
`;
}

function hashOf(code: string): string {
  return `'sha256-${createHash('sha256').update(code).digest('base64')}'`;
}

/** With no `<`, nothing in it can end the element or open a comment. */
function inertJson(data: unknown): string {
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(data).replace(/[<\u2028\u2029]/g, escaped);
}
