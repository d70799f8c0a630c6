/** Any text as the content or an attribute of an HTML or SVG element. XML has no way to write control characters. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[^\P{Cc}\t\n]/gu, '?');
}
