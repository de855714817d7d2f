// Times, as they are shown and typed. All are in UTC.
const DATE = String.raw`(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)`;
const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? *([ap]m)?`;
const TYPED = new RegExp(String.raw`^${DATE}(?:[t, ]+${CLOCK})? *(?:z|utc|([+-]\d\d):?(\d\d))?$`);

/** @param {number | string} instant */
export const iso = (instant) => new Date(instant).toISOString().replace(".000", "");

/**
 * With milliseconds where there are any, or it would name the snapshot before.
 * @param {number | string} instant
 */
export const stamp = (instant) => iso(instant).replace("T", " ").replace("Z", "");

/** @param {number | string} instant */
export const time = (instant) => `${stamp(instant)} UTC`;

/**
 * The snapshot's own time, or else when it was solved. A report may have neither.
 * @param {Result} result
 */
export const timeOf = (result) => Date.parse(result.timestamp ?? result.lastSeen ?? "");

/** @param {number} millis */
export function age(millis) {
  const seconds = Math.max(0, Math.round(millis / 1000));
  if (seconds < 100) return `${seconds} s`;
  if (seconds < 6000) return `${Math.round(seconds / 60)} min`;
  if (seconds < 172800) return `${Math.round(seconds / 3600)} h`;
  return `${Math.round(seconds / 86400)} d`;
}

/** @param {string} [locale] */
const putsMonthFirst = (locale) =>
  new Intl.DateTimeFormat(locale).formatToParts().find(({ type }) => /day|month/.test(type))
    ?.type === "month";

/**
 * Milliseconds, or NaN. The year goes first, or last in the order of the user's locale.
 * @param {string} text
 * @param {string} [locale]
 */
export function parseTime(text, locale) {
  const parts = TYPED.exec(text.trim().toLowerCase());
  if (!parts) return NaN;
  const [, a, separator, b, c, hour = "0", minute = "0", second = "0", part = "", half] = parts;
  const monthFirst = separator !== "." && putsMonthFirst(locale);
  const [year, month, day] = a.length === 4 ? [a, b, c] : monthFirst ? [c, a, b] : [c, b, a];
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const [MM, dd, HH, mm, ss] = [month, day, hours, minute, second].map((one) =>
    String(one).padStart(2, "0"),
  );
  const clock = `${year}-${MM}-${dd}T${HH}:${mm}:${ss}`;
  const inUtc = Date.parse(`${clock}Z`);
  // Browsers take 30 February for a day in March.
  if (Number.isNaN(inUtc) || !iso(inUtc).startsWith(clock)) return NaN;
  const offset = parts[10] ? `${parts[10]}:${parts[11]}` : "Z";
  return Date.parse(`${clock}.${part.padEnd(3, "0").slice(0, 3)}${offset}`);
}
