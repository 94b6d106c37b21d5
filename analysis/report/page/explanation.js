// The panel that explains one abort, or a hang.

function showPanel(title, headline, ...body) {
  fill('explanation', html('div', { class: 'bar' }, html('h2', {}, title), html('p', { id: 'headline' }, headline)), body);
}

function showExplanation(title, explanation, victim) {
  const points = explanation.points.map(({ label, text }) => [html('dt', {}, label), html('dd', {},
    text.split('\n').map((line) => html('div', { class: line.startsWith(' ') ? 'detail' : '' }, line.trim())))]);
  showPanel(title, explanation.headline, html('div', { class: 'explanation-body' },
    html('dl', { id: 'points' }, points),
    explanation.events.length > 0 && html('div', {},
      html('div', { id: 'chart', tabindex: 0 }),
      html('p', { class: 'note' },
        "Round boxes are a cache's states with its read and write bits; square boxes are directory states. ",
        "Shaded rows decide the conflict. ",
        explanation.omitted > 0 && html('strong', {}, `This long trace leaves out ${counted(explanation.omitted, 'event')}.`)))));

  const box = byId('chart');
  if (!box) return;
  fill('chart', new Chart(explanation.events, victim, box.clientWidth - 16).draw());
  const decisive = explanation.events.findLastIndex((event) => event.decisive);
  box.scrollTop = ROW * (decisive < 0 ? explanation.events.length : decisive + 6) - box.clientHeight;
}

function explainAbort(run, abort) {
  const title = `Abort ${abort.number}`;
  const explanation = run.explanationOf(abort);
  if (explanation) {
    showExplanation(title, explanation, abort.core);
    return;
  }
  showPanel(title, `Core ${abort.core}, cycle ${grouped(abort.cycle)}: ${abortSummary(abort)}.`,
    html('p', { class: 'faint' },
      `This report explains only the ${grouped(Object.keys(run.explanations).length)} costliest aborts. `,
      'For this one, give the same system, workload, seed and settings to ',
      html('code', {}, `atomesh explain --abort ${abort.number}`), '.'));
}

const explainHang = (run) => showExplanation('State of the cores', run.hang, null);
