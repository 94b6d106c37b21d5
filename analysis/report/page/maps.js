// The two maps: who aborts whom, and the load on the links of the mesh or the bus.

const hovering = (...lines) => ({
  onpointermove: (event) => tip(event, lines),
  onpointerleave: (event) => tip(event, null),
});

/** A row for each winner and a column for each victim; with many cores, for each group of them. */
function mapAbortPairs({ pair_aborts: pairs, cores, rival_group: group }, pick) {
  if (pairs.length === 0) {
    fill('rivals', html('p', { class: 'faint' }, 'No core aborted another.'));
    return;
  }
  const size = Math.ceil(cores / group);
  const cell = Math.min(352 / size, 64);
  const at = (index) => 48 + cell * index;
  const most = greatest(pairs.map((pair) => pair.aborts));
  const name = (index) => (group === 1 ? `core ${index}`
    : `cores ${index * group} to ${Math.min((index + 1) * group, cores) - 1}`);
  const indices = Array.from({ length: size }, (_, index) => index);
  const stride = 2 ** Math.ceil(Math.log2(Math.max((8 * String(cores).length + 4) / cell, 1)));
  const numbersFit = cell >= 16 && 7 * String(most).length + 4 <= cell;

  const square = (pair) => {
    const who = `${name(pair.winner)} over ${name(pair.victim)}`;
    const involved = (abort) => abort.rival !== null &&
      Math.floor(abort.rival / group) === pair.winner && Math.floor(abort.core / group) === pair.victim;
    return [
      svg('rect', {
        class: 'pair', x: at(pair.victim), y: at(pair.winner), width: cell - 1, height: cell - 1,
        fill: heat(pair.aborts / most), onclick: () => pick(`of ${who}`, involved),
        ...hovering(who, `${counted(pair.aborts, 'abort')}, ${counted(pair.lost, 'cycle')} lost`),
      }),
      numbersFit && svg('text', {
        class: pair.aborts > most / 2 ? 'on-dark' : 'on-pale', x: at(pair.victim + 0.5), y: at(pair.winner + 0.5),
      }, pair.aborts),
    ];
  };
  fill('rivals',
    svg('svg', { class: 'map', viewBox: `0 0 ${at(size)} ${at(size)}`, style: `max-height: ${at(size)}px` },
      svg('text', { x: at(size / 2), y: 14 }, 'victim'),
      svg('text', { transform: `translate(8 ${at(size / 2)}) rotate(-90)` }, 'winner'),
      svg('rect', { x: at(0), y: at(0), width: cell * size - 1, height: cell * size - 1, fill: '#f3f5f7' }),
      indices.filter((index) => index % stride === 0).map((index) => [
        svg('text', { x: at(index + 0.5), y: 36 }, index * group),
        svg('text', { x: 32, y: at(index + 0.5) }, index * group)]),
      pairs.map(square)),
    html('p', { class: 'note' }, `The darkest square has ${counted(most, 'abort')}. Click one to see only its aborts. `,
      group > 1 && html('strong', {}, `Each row and column stands for ${group} cores.`)));
}

const loadOf = (run, flits) => `${counted(flits, 'flit')}, in ${percent(flits, run.cycles)} of the cycles`;

/** The two directions of a link are drawn side by side. Width and darkness show the flits. */
function mapMesh(run, plane) {
  const [columns, rows] = run.mesh;
  const pitch = Math.min(400 / Math.max(columns, rows), 130);
  const at = (node) => ({ x: pitch * ((node % columns) + 0.5), y: pitch * (Math.floor(node / columns) + 0.5) });
  const links = run.links.filter((link) => link.plane === plane);
  const between = links.filter((link) => link.from !== link.to);
  const most = Math.max(greatest(between.map((link) => link.flits)), 1);
  const load = (link) => loadOf(run, link.flits);
  const endsOf = (link) => `${link.sender} ${link.from} to ${link.receiver} ${link.to}`;
  const roomy = pitch >= 32; // Else there is no room for arrowheads.
  const half = pitch * 0.17;

  const arrow = (link) => {
    const [from, to] = [at(link.from), at(link.to)];
    const angle = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
    const side = 0.6 + (4.4 * link.flits) / most; // In hundredths of the pitch.
    return svg('path', {
      d: roomy ? `M20 ${-side}H68v-3.5L80 0L68 ${side + 3.5}v-3.5H20z` : `M17 -8H83v${5 * side}H17z`,
      transform: `translate(${from.x} ${from.y}) rotate(${angle}) scale(${pitch / 100}) translate(0 8.5)`,
      fill: link.flits === 0 ? RULE : heat(0.1 + (0.9 * link.flits) / most),
      ...hovering(endsOf(link), load(link)),
    });
  };
  const local = Array.from({ length: columns * rows }, () => []);
  for (const link of links) if (link.from === link.to) local[link.from].push(`${endsOf(link)}: ${load(link)}`);
  const router = (lines, node) => [
    svg('rect', {
      x: at(node).x - half, y: at(node).y - half, width: 2 * half, height: 2 * half, rx: half / 4,
      fill: '#f3f5f7', stroke: '#aab3c0', 'stroke-width': Math.min(half / 10, 1), ...hovering(`node ${node}`, ...lines),
    }),
    half >= 8 && svg('text', { class: 'on-pale', ...at(node) }, node),
  ];
  const busiest = links.reduce((a, b) => (b.flits > a.flits ? b : a));
  fill('mesh',
    svg('svg', { class: 'map', viewBox: `0 0 ${pitch * columns} ${pitch * rows}`, style: `max-height: ${pitch * rows}px` },
      between.map(arrow), local.map(router)),
    html('p', { class: 'note' }, `Wider and darker is busier. The busiest link goes from ${endsOf(busiest)}: ${load(busiest)}.`));
}

/** The caches stand above the bus and the banks below it, each with an arrow for its link in this plane. */
function mapBus(run, plane) {
  const links = run.links.filter((link) => link.plane === plane);
  const most = Math.max(greatest(links.map((link) => link.flits)), 1);
  const crossed = (some) => some.reduce((sum, link) => sum + (link.receiver === 'bus' ? link.flits : 0), 0);
  const [width, height] = [400, 200];

  const row = (kind, down) => {
    const taps = links.filter((link) => link.sender === kind || link.receiver === kind);
    const pitch = width / taps.length;
    const half = Math.min(pitch * 0.42, 16);
    const y = (offset) => height / 2 + down * offset;
    return [
      svg('text', { x: width / 2, y: y(92) }, `${kind}s`),
      taps.map((link, node) => {
        const x = pitch * (node + 0.5);
        const inward = link.receiver === 'bus';
        const [tail, neck, point] = inward ? [y(48), y(20), y(10)] : [y(10), y(38), y(48)];
        const side = half * (0.06 + (0.4 * link.flits) / most);
        const barb = half * 0.3;
        const about = hovering(inward ? `${kind} ${node} to the bus` : `the bus to ${kind} ${node}`, loadOf(run, link.flits));
        return [
          svg('path', {
            d: `M${x - side} ${tail}V${neck}h${-barb}L${x} ${point}L${x + side + barb} ${neck}h${-barb}V${tail}z`,
            fill: link.flits === 0 ? RULE : heat(0.1 + (0.9 * link.flits) / most), ...about,
          }),
          svg('rect', {
            x: x - half, y: y(66) - 16, width: 2 * half, height: 32, rx: half / 4,
            fill: '#f3f5f7', stroke: '#aab3c0', 'stroke-width': Math.min(half / 10, 1), ...about,
          }),
          half >= 8 && svg('text', { class: 'on-pale', x, y: y(66) }, node),
        ];
      }),
    ];
  };
  fill('mesh',
    svg('svg', { class: 'map', viewBox: `0 0 ${width} ${height}`, style: `max-height: ${height}px` },
      svg('rect', {
        x: 0, y: height / 2 - 8, width, height: 16, rx: 3, fill: heat(0.1 + (0.9 * crossed(run.links)) / Math.max(run.cycles, 1)),
        ...hovering(`the ${plane} plane`, loadOf(run, crossed(links))),
      }),
      row('cache', -1), row('bank', 1)),
    html('p', { class: 'note' }, `Wider and darker is busier. In all three planes, the bus carried ${loadOf(run, crossed(run.links))}.`));
}

function showNetwork(run) {
  fill('network', run.network);
  const planes = [...new Set(run.links.map((link) => link.plane))];
  if (planes.length === 0) {
    fill('mesh', html('p', { class: 'faint' }, 'The run stopped before its first cycle.'));
    return;
  }
  const show = (shown) => {
    for (const button of byId('planes').children) button.setAttribute('aria-pressed', button.textContent === shown);
    (run.network === 'bus' ? mapBus : mapMesh)(run, shown);
  };
  fill('planes', planes.map((plane) => html('button', { onclick: () => show(plane) }, plane)));
  show(planes[0]);
}
