// The load on the banks, and on the DRAM and the L2 behind them.

/** A cell whose bar is as long as `part` is of `whole`. */
const gauge = (part, whole, text = percent(part, whole)) =>
  html('td', { class: 'number meter', style: `--share: ${(100 * part) / Math.max(whole, 1)}%` }, text);
const figure = (number) => html('td', { class: 'number' }, grouped(number));

function bankColumns({ cycles, system }) {
  const registers = system['bank-mshrs'];
  const ofCycles = (key) => (bank) => gauge(bank[key], cycles);
  const mean = (key) => (bank) => gauge(bank[key], cycles * registers, (bank[key] / Math.max(cycles, 1)).toFixed(2));
  const count = (key) => (bank) => figure(bank[key]);
  return [
    ['bank', 'its number', count('bank')],
    ['commands', 'that the bank has served', count('commands')],
    ['busy', 'cycles with some register in use', ofCycles('busy')],
    ['full', 'cycles with every register in use', ofCycles('full')],
    ['port waits', 'cycles in which a command had arrived, and was not taken', ofCycles('port_waits')],
    [`registers, of ${registers}`, 'in use, on average', mean('register_cycles')],
    ['awaiting memory', 'of those, on average', mean('memory_cycles')],
    ['peak', 'the most registers in use at once', count('peak_registers')],
    ...(system.memory !== 'axi' ? [] : [
      ['entry misses', 'directory entries that were read from DRAM', count('entry_misses')]]),
    ...(system['l2-size'] === 0 ? [] : [
      ['L2 hits', 'reads whose data a command used, and that the L2 had', count('l2_hits')],
      ['L2 misses', 'those that it fetched from DRAM', count('l2_misses')],
      ['hit rate', 'of those two', (bank) => gauge(bank.l2_hits, bank.l2_hits + bank.l2_misses)]]),
  ];
}

function listBanks(run) {
  const columns = bankColumns(run);
  const shown = [...run.banks].sort((a, b) => b.register_cycles - a.register_cycles).slice(0, MOST_ROWS);
  fill('banks', html('table', {},
    html('thead', {}, html('tr', {}, columns.map(([head, title]) => html('th', { class: 'number', title }, head)))),
    html('tbody', {}, shown.map((bank) => html('tr', {}, columns.map(([, , cell]) => cell(bank)))))),
  firstOf(shown.length, run.banks.length));

  const share = (key) => percent(sum(run.banks.map((bank) => bank[key])), run.cycles);
  fill('dram', run.system.memory === 'axi' &&
    `The DRAM port read in ${share('read_beats')} of the cycles, and wrote in ${share('write_beats')}.`);
}
