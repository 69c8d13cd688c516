export interface Bar {
  label: string;
  /** Times as fast as `rival`. */
  lent: number;
  copied: number;
  rival: string;
}

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [760, 180, 170, 64, 44];

/** An SVG of how many times as fast atpc is as the fastest other engine. The scale doubles at each line. */
export function drawChart(bars: readonly Bar[]): string {
  const speeds = bars.flatMap(({ lent, copied }) => [lent, copied]);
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
  const rows = bars.map(({ label, lent, copied, rival }, i) => {
    const top = TOP + i * ROW;
    return text(16, top + 20, label) + bar(lent, top, "#1f5fa8", ` ${rival}`) + bar(copied, top + 16, "#9dbfe4", "");
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 32}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
${text(16, 24, "Render speed of atpc against the fastest of seven other engines", ' font-size="15" font-weight="bold"')}
<rect x="16" y="34" width="12" height="12" fill="#1f5fa8"/>${text(34, 45, "buffer lent")}<rect x="116" y="34" width="12" height="12" fill="#9dbfe4"/>${text(134, 45, "buffer copied")}
${[...grid, ...rows].join("\n")}
</svg>
`;
}
