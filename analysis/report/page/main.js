// Fills the page, and connects its parts.

let run;
let timeline;

function showHead() {
  const { system } = run;
  const entry = ([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, String(value)));
  document.title = `${run.workload} · Atomesh report`;
  fill('workload', run.workload);
  fill('status', run.status);
  byId('status').classList.toggle('pass', run.status === 'pass');
  fill('system', [system.protocol + (system.tm ? '' : ', no transactions'),
    counted(run.cores, 'core'), counted(system.banks, 'bank'), `seed ${run.seed}`,
    ...Object.entries(run.set).map((pair) => pair.join('=')),
    ...(run.rtl ? [`RTL of ${run.rtl}`] : [])].join(' · '));
  fill('settings', Object.entries(system).map(entry));
  fill('counts', [['cycles', run.cycles], ['commits', run.commits], ['aborts', run.abort_count]]
    .map(([name, count]) => entry([name, grouped(count)])));
  fill('message', run.message);
  byId('message').hidden = run.message === '';
}

function showLegend() {
  const totals = run.lanes.map((lane) => lane.totals(0, run.last_cycle));
  const uncounted = run.last_cycle - run.cycles;
  for (const core of totals) core[run.parts.indexOf('idle')] -= uncounted;
  fill('legend', run.parts.map((part, index) => html('li', {}, swatch(part), `${part} `,
    html('span', { class: 'faint' }, percent(sum(totals.map((core) => core[index])), run.cycles * run.cores)))));
  fill('limits',
    uncounted > 0 && `${counted(uncounted, 'cycle')} between regions of interest show as idle, and are in no figure. `,
    run.grain > 1 && `This long run is summarized: each core's time is added up over ${counted(run.grain, 'cycle')} at a time. `,
    run.aborts.length < run.abort_count &&
      `The report has only the ${grouped(run.aborts.length)} costliest of the ${grouped(run.abort_count)} aborts.`);
}

function choose(abort) {
  timeline.chosen = abort;
  timeline.redraw();
  highlight('aborts', abort.number);
  explainAbort(run, abort);
}

function goTo(abort) {
  choose(abort);
  timeline.reveal(abort);
}

/** Restricts the list and the timeline to some aborts. Without arguments, shows all again. */
function filter(which, keeps) {
  timeline.aborts = keeps ? run.aborts.filter(keeps) : run.aborts;
  timeline.redraw();
  listAborts(timeline.aborts, goTo);
  highlight('aborts', timeline.chosen?.number);
  fill('filter',
    keeps && [html('strong', {}, `Only those ${which}. `), html('button', { onclick: () => filter() }, 'Show all'), ' '],
    run.hang && run.aborts.length > 0 && html('button', { onclick: () => explainHang(run) }, 'Show the hang'));
  if (!keeps) return;
  if (timeline.aborts.length > 0) goTo(timeline.aborts[0]);
  byId('conflicts').scrollIntoView({ block: 'nearest' });
}

/** FILE.html#abort=K opens at abort K. */
function followAddress() {
  const abort = run.aborts.find(({ number }) => location.hash === `#abort=${number}`);
  if (abort) goTo(abort);
}

async function start() {
  run = await readRun();
  timeline = new Timeline(run, choose);
  showHead();
  showLegend();
  filter();
  listTransactions(run, ({ site, index }) => filter(`of the transaction at ${site}`, (abort) => abort.transaction === index));
  listData(run, ({ data, victim, rival, index }) =>
    filter(`on ${data}, between ${victim} and ${rival}`, (abort) => abort.collision === index));
  fill('advice', run.advice !== '' && html('strong', {}, `Note: ${run.advice}.`));
  listLines(run, ({ line }) => filter(`on line ${hex(line)}`, (abort) => abort.line === line));
  mapAbortPairs(run, filter);
  showNetwork(run);
  listBanks(run);

  if (run.hang) explainHang(run);
  else if (run.aborts.length > 0) choose(run.aborts[0]);
  else showPanel('No aborts', 'No transaction of this run was aborted.');
  if (location.hash) followAddress();
  addEventListener('hashchange', followAddress);
}

const started = start();
