// What stops a visit. Each kind has a title and a remedy in the words, under its name.

export class Trouble extends Error {
  /**
   * @param {string} kind
   * @param {string} [detail] in English, for whoever helps her
   */
  constructor(kind, detail = "") {
    super(detail);
    this.kind = kind;
  }
}

/**
 * Gives a call's result, or throws its fault as the kind that `kinds` has for its code.
 * @param {import("./core.js").Result} result
 * @param {string} [otherwise]
 * @param {Record<string, string>} [kinds]
 */
export function must(result, otherwise = "broken", kinds = {}) {
  if (!result.error) return result;
  const { code, message } = result.error;
  throw new Trouble(code === "system" ? "broken" : (kinds[code] ?? otherwise), message);
}
