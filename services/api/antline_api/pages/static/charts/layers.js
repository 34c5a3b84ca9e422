// Laying a precedence graph out in columns, so that every arrow runs from left to right.

const MOST_BENDS = 4000;
const SWEEPS = 6;
const BEND_HEIGHT = 0.25; // of a task's

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A task stands just before its first successor, and one without any as early as it can. */
function columnsOf(tasks) {
  const columns = [];
  for (const { after } of tasks) columns.push(after.reduce((most, other) => Math.max(most, columns[other] + 1), 0));
  const firstUse = tasks.map(() => Infinity);
  for (let place = tasks.length - 1; place >= 0; place--) {
    if (firstUse[place] < Infinity) columns[place] = firstUse[place] - 1;
    for (const other of tasks[place].after) firstUse[other] = Math.min(firstUse[other], columns[place]);
  }
  return columns;
}

/** Put each node as near its `wish` as the others leave room for, by pooling those that collide. */
function settle(nodes) {
  nodes.sort((one, other) => one.wish - other.wish);
  const pools = [];
  let stacked = 0;
  for (const node of nodes) {
    node.offset = stacked + node.height / 2;
    stacked += node.height;
    let pool = { sum: node.wish - node.offset, count: 1 };
    while (pools.length && pools.at(-1).sum / pools.at(-1).count > pool.sum / pool.count) {
      const { sum, count } = pools.pop();
      pool = { sum: sum + pool.sum, count: count + pool.count };
    }
    pools.push(pool);
  }
  let next = 0;
  for (const { sum, count } of pools) {
    for (const node of nodes.slice(next, (next += count))) node.row = sum / count + node.offset;
  }
}

/**
 * `tasks` are in working order, each with the places of those that it comes `after`. Gives a node
 * for each, with a `column` and a `row`, and each arrow as the nodes that it passes through. Unless
 * there are too many, an arrow has a bend in each column on its way, which keeps it clear of tasks.
 */
export function layOut(tasks) {
  const layers = [];
  const add = (column, height) => {
    const node = { column, height, row: 0, before: [], behind: [] };
    (layers[column] ??= []).push(node);
    return node;
  };
  const nodes = columnsOf(tasks).map((column) => add(column, 1));
  const pairs = tasks.flatMap(({ after }, to) => after.map((from) => [from, to]));
  const bends = pairs.reduce((sum, [from, to]) => sum + nodes[to].column - nodes[from].column - 1, 0);
  const arrows = pairs.map(([from, to]) => {
    const path = [nodes[from]];
    for (let column = nodes[from].column + 1; bends <= MOST_BENDS && column < nodes[to].column; column++) {
      path.push(add(column, BEND_HEIGHT));
    }
    path.push(nodes[to]);
    path.slice(1).forEach((node, place) => {
      node.before.push(path[place]);
      path[place].behind.push(node);
    });
    return { from, to, path };
  });

  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    const side = sweep % 2 ? "behind" : "before";
    for (const layer of sweep % 2 ? [...layers].reverse() : layers) {
      for (const node of layer) node.wish = node[side].length ? mean(node[side].map(({ row }) => row)) : node.row;
      settle(layer);
    }
  }
  const all = layers.flat();
  const top = all.reduce((least, { row, height }) => Math.min(least, row - height / 2), Infinity);
  for (const node of all) node.row -= top;
  const rows = all.reduce((most, { row, height }) => Math.max(most, row + height / 2), 0);
  return { nodes, arrows, columns: layers.length, rows };
}
