// Curves against SNR, as an SVG of small panels.
const [WIDTH, HEIGHT, LEFT, TOP] = [290, 200, 44, 30];
const [PLOT_WIDTH, PLOT_HEIGHT] = [WIDTH - LEFT - 16, HEIGHT - TOP - 36];
const COLOURS = ['#0b66b8', '#c2570c', '#1b7f4b', '#8a3fb5', '#666'];

function panel({ title, curves }, index, { columns, levels, label, stepDb, colours }) {
  const snrs = Object.values(curves).flatMap((points) => points.map(([snrDb]) => snrDb));
  const [low, high] = [Math.min(...snrs), Math.max(...snrs)];
  const x = (snrDb) => (LEFT + (PLOT_WIDTH * (snrDb - low)) / (high - low)).toFixed(1);
  const y = (level) => (TOP + PLOT_HEIGHT * (1 - level / levels.at(-1))).toFixed(1);
  return [
    `<g transform="translate(${WIDTH * (index % columns)} ${HEIGHT * Math.floor(index / columns)})">`,
    `<text x="${LEFT}" y="18" font-weight="bold">${title}</text>`,
    ...levels.map(
      (level) =>
        `<path d="M${x(low)} ${y(level)}H${x(high)}" stroke="#ccc"/><text x="${LEFT - 6}" y="${y(level)}" dy="4" text-anchor="end">${label(level)}</text>`,
    ),
    ...Array.from({ length: (high - low) / stepDb + 1 }, (_, step) => low + step * stepDb).map(
      (snrDb) => `<text x="${x(snrDb)}" y="${y(0)}" dy="15" text-anchor="middle">${snrDb}</text>`,
    ),
    ...Object.entries(curves).flatMap(([name, points]) => [
      `<polyline points="${points.map(([snrDb, level]) => `${x(snrDb)},${y(level)}`).join(' ')}" fill="none" stroke="${colours[name]}" stroke-width="2"/>`,
      ...points.map(([snrDb, level]) => `<circle cx="${x(snrDb)}" cy="${y(level)}" r="2.5" fill="${colours[name]}"/>`),
    ]),
    '</g>',
  ].join('\n');
}

/** `levels` are the lines across, from 0 to the top, and `label` words them. */
export function plotCurves(panels, { caption, columns, levels, label = String, stepDb = 1 }) {
  const height = HEIGHT * Math.ceil(panels.length / columns) + 34;
  const names = [...new Set(panels.flatMap(({ curves }) => Object.keys(curves)))];
  const colours = Object.fromEntries(names.map((name, index) => [name, COLOURS[index]]));
  const legend = names.map((name, index) => `<tspan dx="${index && 18}" fill="${colours[name]}">● ${name}</tspan>`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH * columns} ${height}" font-family="sans-serif" font-size="11" fill="#222">`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...panels.map((each, index) => panel(each, index, { columns, levels, label, stepDb, colours })),
    `<text x="${LEFT}" y="${height - 28}">${caption}</text>`,
    `<text x="${LEFT}" y="${height - 10}" font-weight="bold">${legend.join('')}</text>`,
    '</svg>\n',
  ].join('\n');
}
