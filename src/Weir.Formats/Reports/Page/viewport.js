/**
 * Pan and zoom by pointer, wheel and keys.
 * @param {SVGSVGElement} frame
 * @param {ReportNode[]} nodes
 * @param {(x: number, y: number, zoom: number) => void} moved Told where the origin is on screen, and the zoom.
 * @param {(x: number, y: number, zoom: number) => void} tapped Told of a click that was no drag, in the map's units.
 */
export function viewport(frame, nodes, moved, tapped) {
  const width = nodes.reduce((most, node) => Math.max(most, node.x), 1);
  const height = nodes.reduce((most, node) => Math.max(most, node.y), 1);
  let [x, y, zoom, fitted, dragged] = [0, 0, 1, 1, 0];

  function fit() {
    const box = frame.getBoundingClientRect();
    zoom = fitted = Math.max(0.01, Math.min((box.width - 130) / width, (box.height - 50) / height));
    [x, y] = [(box.width - 50 - zoom * width) / 2, (box.height - zoom * height) / 2];
    moved(x, y, zoom);
  }

  /**
   * @param {number} factor
   * @param {number[]} about The point on screen that stays put.
   */
  function magnify(factor, about = [frame.clientWidth / 2, frame.clientHeight / 2]) {
    const change = Math.max(fitted / 2, Math.min(500 * fitted, zoom * factor)) / zoom;
    [x, y, zoom] = [about[0] - (about[0] - x) * change, about[1] - (about[1] - y) * change, zoom * change];
    moved(x, y, zoom);
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  function pan(right, down) {
    [x, y] = [x + right, y + down];
    moved(x, y, zoom);
  }

  /** @param {MouseEvent} event */
  function pointOf(event) {
    const box = frame.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: () => pan(60, 0),
    ArrowRight: () => pan(-60, 0),
    ArrowUp: () => pan(0, 60),
    ArrowDown: () => pan(0, -60),
    "+": () => magnify(1.5),
    "=": () => magnify(1.5),
    "-": () => magnify(1 / 1.5),
    0: fit,
  };
  frame.addEventListener("keydown", (event) => {
    const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    if (act) {
      event.preventDefault();
      act();
    }
  });
  frame.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      magnify(Math.exp(-Math.sign(event.deltaY) * Math.min(0.3, Math.abs(event.deltaY) / 100)), pointOf(event));
    },
    { passive: false },
  );
  frame.addEventListener("pointerdown", (event) => {
    dragged = 0;
    frame.setPointerCapture(event.pointerId);
  });
  frame.addEventListener("pointermove", (event) => {
    if (frame.hasPointerCapture(event.pointerId) && event.isPrimary) {
      dragged += Math.hypot(event.movementX, event.movementY);
      pan(event.movementX, event.movementY);
    }
  });
  frame.addEventListener("click", (event) => {
    const [left, top] = pointOf(event);
    if (dragged < 5) {
      tapped((left - x) / zoom, (top - y) / zoom, zoom);
    }
  });
  new ResizeObserver(fit).observe(frame);
  return { fit, magnify };
}
