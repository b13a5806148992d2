// Plans and stages are trees but for a few shared nodes, which is too little to need a library.

import { h, svg } from "../ui/dom.js";

const GAP_ACROSS = 20;
const GAP_DOWN = 26;

/**
 * Draws nodes in layers, the result on top. A node is { inputs, height, content }, where the inputs
 * are indexes of other nodes, and all are of one width.
 */
export function graph(nodes, width, label) {
  const layers = layersOf(nodes);
  const slots = slotsOf(nodes);
  const heights = [];
  nodes.forEach((node, index) => (heights[layers[index]] = Math.max(heights[layers[index]] ?? 0, node.height)));
  const tops = [0];
  heights.forEach((height, layer) => (tops[layer + 1] = tops[layer] + height + GAP_DOWN));
  const boxes = nodes.map(({ height }, index) => ({ left: slots[index] * (width + GAP_ACROSS), top: tops[layers[index]], height }));

  const edge = (reader, input) => {
    const [fromX, fromY] = [input.left + width / 2, input.top];
    const [toX, toY] = [reader.left + width / 2, reader.top + reader.height + 2];
    const turn = fromY - GAP_DOWN / 2 + 3;
    return svg("path", { d: `M${fromX} ${fromY}V${turn}H${toX}V${toY}m-4 5l4-5l4 5` });
  };
  const place = ({ left, top, height }) => ({ left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
  const size = { width: `${Math.max(...boxes.map((box) => box.left)) + width}px`, height: `${tops.at(-1) - GAP_DOWN}px` };
  return h(
    "div.graph.card",
    { role: "group", tabindex: 0, "aria-label": label },
    h(
      "div.graph-canvas",
      { style: size },
      svg("svg", { "aria-hidden": "true" }, nodes.map(({ inputs }, index) => inputs.map((input) => edge(boxes[index], boxes[input])))),
      nodes.map((node, index) => h("div.graph-node", { style: place(boxes[index]) }, node.content)),
    ),
  );
}

/** Each node goes below the lowest of those that read it. */
function layersOf(nodes) {
  const layers = nodes.map(() => 0);
  const readers = nodes.map(() => 0);
  nodes.forEach(({ inputs }) => inputs.forEach((input) => readers[input]++));
  const ready = [...nodes.keys()].filter((index) => readers[index] === 0);
  for (const index of ready) {
    for (const input of nodes[index].inputs) {
      layers[input] = Math.max(layers[input], layers[index] + 1);
      if (--readers[input] === 0) ready.push(input);
    }
  }
  return layers;
}

/** Leaves take the next free slot, and other nodes sit above the inputs that they reach first. */
function slotsOf(nodes) {
  const slots = [];
  let free = 0;
  const place = (index) => {
    const own = nodes[index].inputs.flatMap((input) => (input in slots ? [] : [place(input)]));
    return (slots[index] = own.length > 0 ? (own[0] + own.at(-1)) / 2 : free++);
  };
  const read = new Set(nodes.flatMap((node) => node.inputs));
  [...nodes.keys()].filter((index) => !read.has(index)).forEach(place);
  return slots;
}
