// The profile: the transactions and the data, ranked by the cycles that their aborts lost.

const stacked = (texts) => texts.map((text) => html('div', {}, text));

function listTransactions({ transactions, transaction_count: all }, pick) {
  if (transactions.length === 0) {
    fill('transactions', html('p', { class: 'faint' }, 'This run has no transactions.'));
    return;
  }
  fill('transactions', rankedTable(transactions, [
    { head: 'begins at', cell: (row) => row.site },
    { head: 'cycles lost', meter: (row) => row.lost },
    ...(transactions.some((row) => row.stalled > 0) ? [{ head: 'stalled', meter: (row) => row.stalled }] : []),
    { head: 'commits', meter: (row) => row.commits },
    { head: 'aborts', cell: (row) => (row.causes.length > 0 ? stacked(row.causes) : '0') },
    { head: 'read set', cell: (row) => row.read_set },
    { head: 'write set', cell: (row) => row.write_set },
    { head: 'aborted by', cell: (row) => stacked(row.rivals) },
  ], (row) => row.index, pick), firstOf(transactions.length, all));
}

function listData({ collisions, collision_count: all }, pick) {
  if (collisions.length === 0) {
    fill('collisions', html('p', { class: 'faint' }, 'No conflict caused an abort.'));
    return;
  }
  fill('collisions', rankedTable(collisions, [
    { head: 'data', cell: (row) => row.data },
    { head: 'cycles lost', meter: (row) => row.lost },
    { head: 'aborts', meter: (row) => row.aborts },
    { head: 'sharing', cell: (row) => row.sharing },
    { head: 'victim', cell: (row) => row.victim },
    { head: 'rival', cell: (row) => row.rival },
  ], (row) => row.index, pick), firstOf(collisions.length, all));
}
