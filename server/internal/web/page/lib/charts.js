import { h } from "./dom.js";
import { short } from "./words.js";

/** @typedef {{x: number, y: number | null}} Point */
/** @typedef {import("chart.js").ChartDataset<"line", Point[]>} Series */

/** @type {Map<string, string>} */
const colours = new Map();

/**
 * A colour of the style sheet, as the theme now has it. The chart library calls
 * the function at each drawing.
 * @param {string} name
 */
export function colour(name, opacity = 1) {
  return () => {
    if (!colours.has(name)) {
      const probe = document.body.appendChild(h("span"));
      probe.style.color = `var(--${name})`;
      colours.set(name, getComputedStyle(probe).color);
      probe.remove();
    }
    return String(colours.get(name)).replace(/^rgb\((.*)\)$/, `rgba($1, ${opacity})`);
  };
}

export function repaintCharts() {
  colours.clear();
  Chart.defaults.color = colour("muted")();
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  for (const chart of Object.values(Chart.instances)) chart.update();
}

/**
 * A line of steps: each value holds until the next.
 * @param {string} label
 * @param {string} colourName
 * @returns {Series}
 */
export function steps(label, colourName) {
  const borderColor = colour(colourName);
  return { label, data: [], borderColor, pointBackgroundColor: borderColor, borderWidth: 2, pointRadius: 0, stepped: "before" };
}

/**
 * An axis of a plan's times.
 * @param {import("./timeline.js").Timeline} timeline
 */
export function timeAxis(timeline) {
  /** @type {{months: DateMark[], span: number}} */
  let covered = { months: [], span: 1 };
  /** @type {import("./timeline.js").Tick[]} */
  let ticks = [];
  return {
    /** @type {import("chart.js").ScaleOptions<"linear">} */
    options: {
      bounds: "data",
      afterBuildTicks(axis) {
        ticks = timeline.ticks(covered.months, covered.span, Math.max(3, Math.floor(axis.chart.width / 110)));
        axis.ticks = ticks.map(({ at }) => ({ value: at }));
      },
      ticks: { maxTicksLimit: 16, callback: (value) => ticks.find(({ at }) => at === value)?.label },
    },
    /**
     * @param {DateMark[]} months
     * @param {number} span
     */
    cover(months, span) {
      covered = { months, span };
    },
  };
}

/**
 * @typedef {object} PanelOptions
 * @property {string} party
 * @property {string} title
 * @property {string} caption
 * @property {Series[]} series
 * @property {import("chart.js").ScaleOptions<"linear">} x
 * @property {number} [yMin]
 * @property {string} [yTitle]
 * @property {(point: Point) => string} heading A tooltip's first line.
 * @property {(point: Point, series: Series) => string} describe A tooltip's line for one point.
 * @property {(index: number) => void} [onPick] Called for a click on a point.
 */

/**
 * A chart of money under a caption, which lasts until the signal aborts.
 * @param {PanelOptions} options
 * @param {AbortSignal} signal
 */
export function panel({ party, title, caption, series, x, yMin, yTitle, heading, describe, onPick }, signal) {
  const canvas = h("canvas", { role: "img", "aria-label": `${title}: ${caption}` });
  const label = h("figcaption", {}, h("strong", {}, title), " ", h("span", { class: "muted" }, caption));
  const element = h("figure", { class: party }, label, h("div", { class: "plot" }, canvas));
  /** @type {import("chart.js").ChartConfiguration<"line", Point[]>} */
  const configuration = {
    type: "line",
    data: { datasets: series.map((one) => Object.assign(one, { yAxisID: one.yAxisID ?? "y" })) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      datasets: { line: { clip: false } },
      interaction: { mode: "nearest", axis: onPick ? "xy" : "x", intersect: Boolean(onPick) },
      onClick: (_, [hit]) => hit && onPick?.(hit.index),
      onHover: (_, [hit]) => canvas.classList.toggle("pointing", Boolean(hit && onPick)),
      layout: { padding: { top: 6, right: 8 } },
      scales: {
        x: {
          type: "linear",
          grid: { display: false },
          border: { display: false },
          ...x,
          ticks: { maxRotation: 0, maxTicksLimit: 8, ...x.ticks },
        },
        // For points without a value, which sit at the foot of the chart.
        foot: { axis: "y", type: "linear", display: false, min: 0, max: 1 },
        y: {
          grace: "12%",
          min: yMin,
          afterDataLimits: hideNoise,
          border: { display: false },
          grid: { drawTicks: false, color: ({ tick }) => colour(tick?.value === 0 ? "edge" : "rule")() },
          title: { display: Boolean(yTitle), text: yTitle },
          ticks: { padding: 8, maxTicksLimit: 7, callback: moneyTick },
        },
      },
      plugins: {
        legend: { display: false },
        tooltip: {
          displayColors: false,
          padding: 10,
          callbacks: {
            title: ([item]) => (item ? heading(/** @type {Point} */ (item.raw)) : ""),
            label: (item) => describe(/** @type {Point} */ (item.raw), series[item.datasetIndex]),
          },
        },
      },
    },
  };
  const chart = new Chart(canvas, configuration);
  signal.addEventListener("abort", () => chart.destroy());
  return {
    element,
    /** @param {Point[][]} data The points of each series. */
    draw(...data) {
      if (signal.aborted) return;
      for (const [i, points] of data.entries()) series[i].data = points;
      chart.update();
    },
  };
}

/**
 * Widens an axis on which a rounding error would look like a change.
 * @param {{min: number, max: number}} axis
 */
function hideNoise(axis) {
  const least = 1e-4 * Math.abs(axis.max);
  if (axis.max - axis.min >= least) return;
  axis.min -= least;
  axis.max += least;
}

/**
 * @param {number | string} value
 * @param {number} _
 * @param {{value: number}[]} ticks
 */
export function moneyTick(value, _, ticks) {
  return short(Number(value), ticks.length > 1 ? ticks[1].value - ticks[0].value : 1);
}
