// The timeline's mouse, keyboard and button controls.

function bindControls(timeline, choose) {
  bindPointer(timeline, choose);

  /** Chooses the next abort in time, or the one before. */
  const step = (direction) => {
    const { chosen, aborts, from } = timeline;
    const order = (a, b) => direction * (a.cycle - b.cycle || a.number - b.number);
    const here = chosen ?? { cycle: from, number: 0 };
    const ahead = aborts.filter((abort) => order(abort, here) > 0);
    if (ahead.length === 0) return;
    const next = ahead.reduce((a, b) => (order(b, a) < 0 ? b : a));
    choose(next);
    timeline.reveal(next);
  };
  const actions = [
    ['zoom-in', ['+', '=', 'w'], () => timeline.zoom(2)],
    ['zoom-out', ['-', 's'], () => timeline.zoom(0.5)],
    ['zoom-all', ['0'], () => timeline.show(0, Infinity)],
    ['previous', ['p'], () => step(-1)],
    ['next', ['n'], () => step(1)],
    [null, ['ArrowLeft', 'a'], () => timeline.pan(-timeline.width / 8)],
    [null, ['ArrowRight', 'd'], () => timeline.pan(timeline.width / 8)],
  ];
  for (const [button, , act] of actions) byId(button)?.addEventListener('click', act);
  addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const action = actions.find(([, keys]) => keys.includes(key));
    if (!action) return;
    event.preventDefault();
    action[2]();
  });
}

function bindPointer(timeline, choose) {
  const { canvas } = timeline;
  let press = null;

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    press = { x: event.offsetX, dragged: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (press && (press.dragged || Math.abs(event.offsetX - press.x) > 3)) {
      timeline.pan(press.x - event.offsetX);
      press = { x: event.offsetX, dragged: true };
      tip(event, null);
      return;
    }
    canvas.style.cursor = timeline.abortAt(event.offsetX, event.offsetY) ? 'pointer' : '';
    tip(event, timeline.describe(event.offsetX, event.offsetY));
  });
  canvas.addEventListener('pointerup', (event) => {
    const abort = press?.dragged === false && timeline.abortAt(event.offsetX, event.offsetY);
    press = null;
    if (abort) choose(abort);
  });
  canvas.addEventListener('pointercancel', () => { press = null; });
  canvas.addEventListener('pointerleave', (event) => tip(event, null));
  canvas.addEventListener('dblclick', (event) => timeline.zoom(4, event.offsetX));

  // A plain turn of the wheel is left to scroll the lanes and the page. A pinch comes with Ctrl.
  canvas.addEventListener('wheel', (event) => {
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (event.ctrlKey || event.metaKey) {
      timeline.zoom(2 ** clamp((-event.deltaY * pixels) / 100, -1, 1), event.offsetX);
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      timeline.pan(event.deltaX * pixels);
    } else {
      return;
    }
    event.preventDefault();
  }, { passive: false });
}
