// The card that tells of one abort, or of a hang.

function tell(title, headline, ...body) {
  fill('story', html('div', { class: 'bar' }, html('h2', {}, title), html('p', { id: 'headline' }, headline)), body);
}

function tellStory(title, story, victim) {
  const points = story.points.map(({ label, text }) => [html('dt', {}, label), html('dd', {},
    text.split('\n').map((line) => html('div', { class: line.startsWith(' ') ? 'aside' : '' }, line.trim())))]);
  tell(title, story.headline, html('div', { class: 'telling' },
    html('dl', { id: 'points' }, points),
    story.events.length > 0 && html('div', {},
      html('div', { id: 'chart', tabindex: 0 }),
      html('p', { class: 'note' },
        "Round boxes are a cache's states and marks, square ones the directory's. Shaded rows decide. ",
        story.omitted > 0 && html('strong', {}, `This long story leaves out ${counted(story.omitted, 'event')}.`)))));

  const box = byId('chart');
  if (!box) return;
  fill('chart', new Chart(story.events, victim, box.clientWidth - 16).draw());
  const decisive = story.events.findLastIndex((event) => event.decisive);
  box.scrollTop = ROW * (decisive < 0 ? story.events.length : decisive + 6) - box.clientHeight;
}

function tellAbort(run, abort) {
  const title = `Abort ${abort.number}`;
  const story = run.storyOf(abort);
  if (story) {
    tellStory(title, story, abort.core);
    return;
  }
  tell(title, `Core ${abort.core}, cycle ${grouped(abort.cycle)}: ${gist(abort)}.`,
    html('p', { class: 'faint' },
      `This report has the stories of the ${grouped(Object.keys(run.stories).length)} costliest aborts. `,
      'For this one, give the same system, workload, seed and settings to ',
      html('code', {}, `atomesh explain --abort ${abort.number}`), '.'));
}

const tellHang = (run) => tellStory('Where the cores stand', run.hang, null);
