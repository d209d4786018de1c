// Downloads and the clipboard.

export function download(name: string, type: string, bytes: Uint8Array<ArrayBuffer>): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type }));
  link.download = name;
  link.click();
  // The browser may ask where to save before it reads the data.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function frameHtml(link: string): string {
  const source = new URL(`embed.html${new URL(link).hash}`, link).href.replaceAll("&", "&amp;");
  return `<iframe src="${source}" title="Delta rules example" width="100%" height="720" frameborder="0" loading="lazy"></iframe>`;
}

/** It rejects on plain HTTP, where there is no clipboard. */
export const copyText = async (text: string): Promise<void> => navigator.clipboard.writeText(text);
