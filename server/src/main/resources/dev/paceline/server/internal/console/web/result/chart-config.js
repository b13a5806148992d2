import { color } from "../ui/theme.js";
import { timeLabel, timeScale } from "./time-axis.js";

const MAX_LABEL_LENGTH = 22;
const MAX_MARKED_POINTS = 40;

const seriesColor = (index) => color(`series-${index + 1}`);
const translucent = (rgb, alpha) => rgb.replace("rgb(", "rgba(").replace(")", `, ${alpha})`);
const shortened = (label) => (label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH - 1)}…` : label);

/** The configuration for Chart.js, in the present theme. The columns are those of the two axes. */
export function chartConfig(view, { labels, datasets }, xColumn, yColumn) {
  Chart.defaults.color = color("text-soft");
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  const isPie = view === "pie";
  const dataOf = (points) => {
    if (!labels) return points;
    const values = labels.map(() => null);
    points.forEach(({ x, y }) => (values[x] = y));
    return values;
  };
  const title = ([item]) => (xColumn.role === "time" && !labels ? timeLabel(item.parsed.x) : undefined);
  return {
    type: view === "area" ? "line" : view,
    data: {
      labels: labels ?? undefined,
      datasets: datasets.map(({ label, points }, index) => ({ label, data: dataOf(points), ...styleOf(view, index, points) })),
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      ...(!labels && { parsing: false }),
      interaction: isPie || view === "scatter" ? {} : { mode: labels ? "index" : "nearest", axis: "x", intersect: false },
      scales: isPie ? {} : { x: xScale(view, labels, xColumn), y: yScale(view, datasets.length === 1 || view === "scatter" ? yColumn : null) },
      plugins: {
        decimation: { enabled: true },
        legend: {
          display: isPie || datasets.length > 1,
          position: isPie ? "bottom" : "top",
          align: isPie ? "center" : "end",
          labels: { usePointStyle: true, pointStyle: "circle", boxHeight: 7, padding: 16 },
        },
        tooltip: { padding: 10, boxPadding: 4, usePointStyle: true, callbacks: { title } },
      },
    },
  };
}

function styleOf(view, index, points) {
  const own = seriesColor(index);
  switch (view) {
    case "pie":
      return { backgroundColor: points.map(({ x }) => seriesColor(x)), borderColor: color("surface") };
    case "bar":
      return { backgroundColor: own, borderRadius: 3, maxBarThickness: 64 };
    case "scatter":
      return { backgroundColor: translucent(own, 0.65), borderWidth: 0, pointRadius: points.length > 500 ? 2 : 4 };
    default:
      return {
        borderColor: own,
        borderWidth: 2,
        backgroundColor: translucent(own, 0.16),
        fill: view === "area",
        spanGaps: true,
        pointBackgroundColor: own,
        pointRadius: points.length > MAX_MARKED_POINTS ? 0 : 2.5,
      };
  }
}

function xScale(view, labels, { name, role }) {
  const common = { title: { display: true, text: name }, grid: { display: view === "scatter", color: color("line-soft") }, border: { color: color("line") } };
  if (labels) return { ...common, ticks: { autoSkipPadding: 12, callback: (index) => shortened(labels[index]) } };
  const numbers = { bounds: view === "scatter" ? "ticks" : "data", ticks: { format: { useGrouping: "min2" }, maxRotation: 0 } };
  return { ...common, type: "linear", ...(role === "time" ? timeScale() : numbers) };
}

function yScale(view, column) {
  return {
    beginAtZero: view === "bar" || view === "area",
    title: { display: column !== null, text: column?.name },
    grid: { color: color("line-soft"), drawTicks: false },
    ticks: { padding: 8, maxTicksLimit: 7 },
    border: { display: false },
  };
}
