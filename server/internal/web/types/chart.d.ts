// index.html loads the chart library as a classic script.
declare const Chart: typeof import("chart.js").Chart;
