// Chart.js has no calendar of its own, and its adapters would shift times into the browser's zone.

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MONTH = 30.4375 * DAY;
const PIXELS_PER_TICK = 90;

const times = (unit, ...factors) => factors.map((factor) => factor * unit);
const STEPS = [
  ...times(SECOND, 1, 5, 15, 30),
  ...times(MINUTE, 1, 5, 15, 30),
  ...times(HOUR, 1, 3, 6, 12),
  ...times(DAY, 1, 2, 7, 14),
  ...times(MONTH, 1, 2, 3, 6),
  ...times(12 * MONTH, 1, 2, 5, 10, 25, 100, 1000),
];

const formatted = (time, parts) => new Date(time).toLocaleString("en-GB", { timeZone: "UTC", ...parts });

/** A moment as SQL prints it. */
export const timeLabel = (time) => new Date(time).toISOString().replace("T", " ").replace(/( 00:00:00)?(\.000)?Z$/, "");

/** The options that make a linear scale of milliseconds tick at round dates and times. */
export function timeScale() {
  let step = DAY;
  return {
    bounds: "data",
    afterBuildTicks(scale) {
      const wanted = (scale.max - scale.min) / Math.max(2, scale.chart.width / PIXELS_PER_TICK);
      step = STEPS.find((candidate) => candidate >= wanted) ?? STEPS.at(-1);
      scale.ticks = ticksBetween(scale.min, scale.max, step).map((value) => ({ value }));
    },
    afterTickToLabelConversion(scale) {
      scale.ticks.forEach((tick) => (tick.label = tickLabel(tick.value, step)));
    },
  };
}

function ticksBetween(min, max, step) {
  const months = Math.round(step / MONTH);
  const nth = step < MONTH ? (index) => index * step : (index) => Date.UTC(1970, index * months);
  const ticks = [];
  for (let index = Math.floor(min / step) - 1; nth(index) <= max; index++) {
    if (nth(index) >= min) ticks.push(nth(index));
  }
  return ticks;
}

function tickLabel(time, step) {
  if (step >= 12 * MONTH) return formatted(time, { year: "numeric" });
  if (step >= MONTH) return formatted(time, { month: "short", year: "numeric" });
  if (time % DAY === 0) return formatted(time, { day: "numeric", month: "short" });
  return formatted(time, { timeStyle: step < MINUTE ? "medium" : "short" });
}
