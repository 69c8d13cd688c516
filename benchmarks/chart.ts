export interface Bar {
  label: string;
  /** Times as fast as `rival`. */
  speed: number;
  rival: string;
}

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [760, 180, 170, 48, 26];

/** An SVG of how many times as fast atpc is as the fastest other engine. The scale doubles at each line. */
export function drawChart(bars: readonly Bar[]): string {
  const speeds = bars.map(({ speed }) => speed);
  const [least, most] = [
    Math.min(-1, Math.floor(Math.log2(Math.min(...speeds)))),
    Math.ceil(Math.log2(Math.max(...speeds))),
  ];
  const x = (speed: number): number =>
    Math.round(LEFT + ((Math.log2(speed) - least) / (most - least)) * (WIDTH - LEFT - RIGHT));
  const bottom = TOP + bars.length * ROW;
  const text = (left: number, top: number, words: string, more = ""): string =>
    `<text x="${left}" y="${top}"${more}>${words}</text>`;
  const bar = (speed: number, top: number, fill: string, note: string): string =>
    `<rect x="${Math.min(x(1), x(speed))}" y="${top}" width="${Math.abs(x(speed) - x(1))}" height="14" fill="${fill}"/>` +
    text(Math.max(x(1), x(speed)) + 6, top + 12, `${speed.toFixed(1)}×${note}`);

  const grid = Array.from({ length: most - least + 1 }, (_, i) => 2 ** (least + i)).map(
    (speed) =>
      `<path d="M${x(speed)} ${TOP - 6}V${bottom}" stroke="${speed === 1 ? "#333" : "#e3e3e3"}"/>${text(x(speed), bottom + 18, `${speed}×`, ' text-anchor="middle"')}`,
  );
  const rows = bars.map(({ label, speed, rival }, i) => {
    const top = TOP + i * ROW;
    return text(16, top + 12, label) + bar(speed, top, "#1f5fa8", ` ${rival}`);
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 32}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
${text(16, 24, "Render speed of atpc against the fastest other engine, like for like", ' font-size="15" font-weight="bold"')}
${[...grid, ...rows].join("\n")}
</svg>
`;
}
