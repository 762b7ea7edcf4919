// Decode probability against SNR, as an SVG of small panels.
const [WIDTH, HEIGHT, LEFT, TOP, COLUMNS] = [290, 200, 44, 30, 3];
const [PLOT_WIDTH, PLOT_HEIGHT] = [WIDTH - LEFT - 16, HEIGHT - TOP - 36];
const COLOURS = { Sparks: '#0b66b8', jt9: '#c2570c' };

function panel({ title, curves }, index) {
  const snrs = Object.values(curves).flatMap((points) => points.map(([snrDb]) => snrDb));
  const [low, high] = [Math.min(...snrs), Math.max(...snrs)];
  const x = (snrDb) => (LEFT + (PLOT_WIDTH * (snrDb - low)) / (high - low)).toFixed(1);
  const y = (fraction) => (TOP + PLOT_HEIGHT * (1 - fraction)).toFixed(1);
  return [
    `<g transform="translate(${WIDTH * (index % COLUMNS)} ${HEIGHT * Math.floor(index / COLUMNS)})">`,
    `<text x="${LEFT}" y="18" font-weight="bold">${title}</text>`,
    ...[0, 0.5, 1].map(
      (fraction) =>
        `<path d="M${x(low)} ${y(fraction)}H${x(high)}" stroke="#ccc"/><text x="${LEFT - 6}" y="${y(fraction)}" dy="4" text-anchor="end">${100 * fraction}%</text>`,
    ),
    ...Array.from(
      { length: high - low + 1 },
      (_, step) => `<text x="${x(low + step)}" y="${y(0)}" dy="15" text-anchor="middle">${low + step}</text>`,
    ),
    ...Object.entries(curves).flatMap(([name, points]) => [
      `<polyline points="${points.map(([snrDb, fraction]) => `${x(snrDb)},${y(fraction)}`).join(' ')}" fill="none" stroke="${COLOURS[name]}" stroke-width="2"/>`,
      ...points.map(
        ([snrDb, fraction]) => `<circle cx="${x(snrDb)}" cy="${y(fraction)}" r="3" fill="${COLOURS[name]}"/>`,
      ),
    ]),
    '</g>',
  ].join('\n');
}

export function plotCurves(panels) {
  const height = HEIGHT * Math.ceil(panels.length / COLUMNS) + 16;
  const legend = Object.entries(COLOURS).map(
    ([name, colour]) => `<tspan dx="18" fill="${colour}" font-weight="bold">● ${name}</tspan>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH * COLUMNS} ${height}" font-family="sans-serif" font-size="11" fill="#222">`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...panels.map(panel),
    `<text x="${LEFT}" y="${height - 10}">Share of files decoded against SNR in 2500 Hz (dB)${legend.join('')}</text>`,
    '</svg>\n',
  ].join('\n');
}
