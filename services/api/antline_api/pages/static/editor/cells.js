// The text of the editor's cells. What cannot be read stays text, for the service to name.

export function parseNumber(text) {
  const plain = text.trim();
  if (!plain) return undefined;
  // A comma before exactly three digits may part thousands, so it is not guessed at.
  const decimal = /^[1-9]\d{0,2},\d{3}$/.test(plain) ? plain : plain.replace(",", ".");
  return Number.isFinite(Number(decimal)) ? Number(decimal) : plain;
}

export const parseText = (text) => text.trim() || undefined;

export function parseNumbers(text) {
  const numbers = text.split(/[\s,;]+/).filter(Boolean).map(parseNumber);
  return numbers.length ? numbers : undefined;
}

/** Ids with commas between them. One that holds a separator, or starts or ends blank, is quoted. */
export const showIds = (ids = []) =>
  ids.map((id) => (/[,;"\n\r]|^\s|\s$/.test(id) ? JSON.stringify(id) : id)).join(", ");

export function parseIds(text) {
  const entries = text.match(/"(?:[^"\\]|\\.)*"|[^,;\s][^,;]*/g) ?? [];
  return entries.map((entry) => {
    try {
      return entry.startsWith('"') ? JSON.parse(entry) : entry.trim();
    } catch {
      return entry.trim();
    }
  });
}
