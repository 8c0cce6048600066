/**
 * The points of each link's line. A circuit's two directions each run from their own end to the middle, and parallel
 * circuits bow apart.
 * @param {WeirReport} report
 * @returns {number[][][]}
 */
export function linkLines(report) {
  /** @type {Map<string, number[]>} */
  const bundles = new Map();
  const circuitOf = report.links.map((link, position) =>
    link.reverse < 0 ? position : Math.min(position, link.reverse),
  );
  const bundleOf = report.links.map((link, position) => {
    const key = `${Math.min(link.source, link.target)} ${Math.max(link.source, link.target)}`;
    const bundle = bundles.get(key) ?? [];
    bundles.set(key, bundle);
    if (circuitOf[position] === position) {
      bundle.push(position);
    }

    return bundle;
  });
  return report.links.map((link, position) => {
    const [from, to, bundle] = [report.nodes[link.source], report.nodes[link.target], bundleOf[position]];
    const bow =
      (bundle.indexOf(circuitOf[position]) - (bundle.length - 1) / 2) *
      Math.min(0.5, 1.6 / bundle.length) *
      Math.sign(link.target - link.source);
    const [dx, dy, pieces] = [to.x - from.x, to.y - from.y, bow === 0 ? 1 : 6];
    return Array.from({ length: pieces + 1 }, (_, piece) => {
      const along = (piece / pieces) * (link.reverse < 0 ? 1 : 0.5);
      const across = bow * along * (1 - along);
      return [from.x + dx * along - dy * across, from.y + dy * along + dx * across];
    });
  });
}

/**
 * @param {number[][]} line
 * @param {number} x
 * @param {number} y
 */
export function distanceTo(line, x, y) {
  return Math.min(
    ...line.slice(1).map(([toX, toY], piece) => {
      const [fromX, fromY] = line[piece];
      const [dx, dy] = [toX - fromX, toY - fromY];
      const along = Math.max(0, Math.min(1, ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1)));
      return Math.hypot(fromX + along * dx - x, fromY + along * dy - y);
    }),
  );
}
